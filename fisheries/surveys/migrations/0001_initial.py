import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import fisheries.surveys.models.lists


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="ImportFile",
            fields=[
                ("sha256", models.CharField(max_length=64, primary_key=True, serialize=False)),
                ("size", models.PositiveBigIntegerField()),
                ("content", models.BinaryField()),
            ],
        ),
        migrations.CreateModel(
            name="ImportBatch",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "file",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="batches",
                        to="surveys.importfile",
                    ),
                ),
                ("file_name", models.CharField(max_length=255, verbose_name="file")),
                ("part", models.CharField(blank=True, max_length=500)),
                ("layout", models.CharField(blank=True, db_index=True, max_length=64)),
                ("mapping", models.JSONField(blank=True, default=dict, verbose_name="mapping")),
                ("data", models.JSONField(blank=True, default=dict, verbose_name="summary")),
                ("findings", models.JSONField(blank=True, default=list, verbose_name="findings")),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("pending", "Not yet confirmed"),
                            ("imported", "Imported"),
                            ("undone", "Undone"),
                        ],
                        default="pending",
                        max_length=8,
                        verbose_name="state",
                    ),
                ),
                (
                    "created_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="imports",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                ("created_at", models.DateTimeField(auto_now_add=True, verbose_name="uploaded")),
                ("imported_at", models.DateTimeField(blank=True, null=True, verbose_name="imported")),
                (
                    "undone_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                ("undone_at", models.DateTimeField(blank=True, null=True, verbose_name="undone")),
            ],
            options={
                "verbose_name": "import",
                "verbose_name_plural": "imports",
                "ordering": ["-id"],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            ("state", "pending"), ("state", "imported"), ("state", "undone"), _connector="OR"
                        ),
                        name="import_state",
                        violation_error_message="Unknown state.",
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(("state", "imported")), fields=("file", "part"), name="import_once"
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalSpecies",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                (
                    "code",
                    models.CharField(
                        blank=True, help_text="An FAO code, or your own.", max_length=20, verbose_name="code"
                    ),
                ),
                (
                    "aliases",
                    models.JSONField(
                        blank=True,
                        default=list,
                        validators=[fisheries.surveys.models.lists._validate_aliases],
                        verbose_name="other names",
                    ),
                ),
                ("common_name", models.CharField(blank=True, max_length=200, verbose_name="common name")),
                ("family", models.CharField(blank=True, max_length=100, verbose_name="family")),
                (
                    "max_length_cm",
                    models.FloatField(
                        blank=True,
                        help_text="Longer fish are queried.",
                        null=True,
                        verbose_name="greatest credible length (cm)",
                    ),
                ),
                (
                    "in_use",
                    models.BooleanField(
                        default=True,
                        help_text="Offered in forms. Species from FAO's list start unticked.",
                        verbose_name="in use",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical species",
                "verbose_name_plural": "historical species",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Species",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("key", models.CharField(editable=False, max_length=400, unique=True)),
                (
                    "code",
                    models.CharField(
                        blank=True, help_text="An FAO code, or your own.", max_length=20, verbose_name="code"
                    ),
                ),
                (
                    "aliases",
                    models.JSONField(
                        blank=True,
                        default=list,
                        validators=[fisheries.surveys.models.lists._validate_aliases],
                        verbose_name="other names",
                    ),
                ),
                ("common_name", models.CharField(blank=True, max_length=200, verbose_name="common name")),
                ("family", models.CharField(blank=True, max_length=100, verbose_name="family")),
                (
                    "max_length_cm",
                    models.FloatField(
                        blank=True,
                        help_text="Longer fish are queried.",
                        null=True,
                        verbose_name="greatest credible length (cm)",
                    ),
                ),
                (
                    "in_use",
                    models.BooleanField(
                        default=True,
                        help_text="Offered in forms. Species from FAO's list start unticked.",
                        verbose_name="in use",
                    ),
                ),
            ],
            options={
                "verbose_name": "species",
                "verbose_name_plural": "species",
                "ordering": ["key"],
                "abstract": False,
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("name", ""), _negated=True),
                        name="species_has_name",
                        violation_error_message="Give a name.",
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(("code", ""), _negated=True),
                        fields=("code",),
                        name="species_code_once",
                        violation_error_message="Another entry has this code.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("max_length_cm__isnull", True),
                            models.Q(("max_length_cm__gt", 0), ("max_length_cm__lte", 1000000000000.0)),
                            _connector="OR",
                        ),
                        name="species_max_length",
                        violation_error_message="The length must be above zero.",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalGear",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                (
                    "code",
                    models.CharField(
                        blank=True, help_text="An FAO code, or your own.", max_length=20, verbose_name="code"
                    ),
                ),
                (
                    "aliases",
                    models.JSONField(
                        blank=True,
                        default=list,
                        validators=[fisheries.surveys.models.lists._validate_aliases],
                        verbose_name="other names",
                    ),
                ),
                (
                    "is_gillnet",
                    models.BooleanField(
                        default=False,
                        help_text="Gillnets miss both small and large fish.",
                        verbose_name="gillnet",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical gear",
                "verbose_name_plural": "historical gears",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Gear",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("key", models.CharField(editable=False, max_length=400, unique=True)),
                (
                    "code",
                    models.CharField(
                        blank=True, help_text="An FAO code, or your own.", max_length=20, verbose_name="code"
                    ),
                ),
                (
                    "aliases",
                    models.JSONField(
                        blank=True,
                        default=list,
                        validators=[fisheries.surveys.models.lists._validate_aliases],
                        verbose_name="other names",
                    ),
                ),
                (
                    "is_gillnet",
                    models.BooleanField(
                        default=False,
                        help_text="Gillnets miss both small and large fish.",
                        verbose_name="gillnet",
                    ),
                ),
            ],
            options={
                "verbose_name": "gear",
                "verbose_name_plural": "gears",
                "ordering": ["key"],
                "abstract": False,
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("name", ""), _negated=True),
                        name="gear_has_name",
                        violation_error_message="Give a name.",
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(("code", ""), _negated=True),
                        fields=("code",),
                        name="gear_code_once",
                        violation_error_message="Another entry has this code.",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalSite",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                (
                    "code",
                    models.CharField(
                        blank=True, help_text="An FAO code, or your own.", max_length=20, verbose_name="code"
                    ),
                ),
                (
                    "aliases",
                    models.JSONField(
                        blank=True,
                        default=list,
                        validators=[fisheries.surveys.models.lists._validate_aliases],
                        verbose_name="other names",
                    ),
                ),
                ("water_body", models.CharField(blank=True, max_length=200, verbose_name="water body")),
                ("region", models.CharField(blank=True, max_length=200, verbose_name="region")),
                (
                    "environment",
                    models.CharField(
                        blank=True,
                        choices=[("inland", "Inland"), ("marine", "Marine")],
                        max_length=6,
                        verbose_name="inland or marine",
                    ),
                ),
                ("latitude", models.FloatField(blank=True, null=True, verbose_name="latitude")),
                ("longitude", models.FloatField(blank=True, null=True, verbose_name="longitude")),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical site",
                "verbose_name_plural": "historical sites",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Site",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("key", models.CharField(editable=False, max_length=400, unique=True)),
                (
                    "code",
                    models.CharField(
                        blank=True, help_text="An FAO code, or your own.", max_length=20, verbose_name="code"
                    ),
                ),
                (
                    "aliases",
                    models.JSONField(
                        blank=True,
                        default=list,
                        validators=[fisheries.surveys.models.lists._validate_aliases],
                        verbose_name="other names",
                    ),
                ),
                ("water_body", models.CharField(blank=True, max_length=200, verbose_name="water body")),
                ("region", models.CharField(blank=True, max_length=200, verbose_name="region")),
                (
                    "environment",
                    models.CharField(
                        blank=True,
                        choices=[("inland", "Inland"), ("marine", "Marine")],
                        max_length=6,
                        verbose_name="inland or marine",
                    ),
                ),
                ("latitude", models.FloatField(blank=True, null=True, verbose_name="latitude")),
                ("longitude", models.FloatField(blank=True, null=True, verbose_name="longitude")),
                (
                    "enumerators",
                    models.ManyToManyField(
                        blank=True,
                        related_name="sites",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="enumerators",
                    ),
                ),
            ],
            options={
                "verbose_name": "site",
                "verbose_name_plural": "sites",
                "ordering": ["key"],
                "permissions": [("all_sites", "Can work at every site")],
                "abstract": False,
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("name", ""), _negated=True),
                        name="site_has_name",
                        violation_error_message="Give a name.",
                    ),
                    models.UniqueConstraint(
                        condition=models.Q(("code", ""), _negated=True),
                        fields=("code",),
                        name="site_code_once",
                        violation_error_message="Another entry has this code.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("environment", ""),
                            ("environment", "inland"),
                            ("environment", "marine"),
                            _connector="OR",
                        ),
                        name="site_environment",
                        violation_error_message="Unknown setting.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            models.Q(
                                ("latitude__isnull", True),
                                models.Q(("latitude__gte", -90), ("latitude__lte", 90)),
                                _connector="OR",
                            ),
                            models.Q(
                                ("longitude__isnull", True),
                                models.Q(("longitude__gte", -180), ("longitude__lte", 180)),
                                _connector="OR",
                            ),
                        ),
                        name="site_position",
                        violation_error_message="Latitude runs from −90 to 90, and longitude from −180 to 180.",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="DataChange",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "species",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="changes",
                        to="surveys.species",
                    ),
                ),
                (
                    "site",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="changes", to="surveys.site"
                    ),
                ),
                ("month", models.DateField()),
                (
                    "kind",
                    models.CharField(choices=[("fish", "Fish"), ("landings", "Landings")], max_length=8),
                ),
                ("count", models.PositiveBigIntegerField(default=0)),
                ("changed_at", models.DateTimeField()),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        fields=("species", "site", "month", "kind"), name="one_change_counter"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalLanding",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[("total", "Full total"), ("sampled", "Sampled day")],
                        default="total",
                        max_length=7,
                        verbose_name="kind",
                    ),
                ),
                ("start", models.DateField(verbose_name="first day")),
                ("end", models.DateField(verbose_name="last day")),
                ("catch_kg", models.FloatField(blank=True, null=True, verbose_name="catch (kg)")),
                ("effort", models.FloatField(blank=True, null=True, verbose_name="effort")),
                ("effort_unit", models.CharField(blank=True, max_length=50, verbose_name="unit of effort")),
                (
                    "fishing_days",
                    models.FloatField(blank=True, null=True, verbose_name="fishing days in the month"),
                ),
                ("simulated", models.BooleanField(default=False, verbose_name="simulated")),
                ("excluded", models.BooleanField(default=False, verbose_name="excluded")),
                (
                    "exclusion_reason",
                    models.CharField(blank=True, max_length=500, verbose_name="reason for excluding"),
                ),
                (
                    "source_row",
                    models.PositiveIntegerField(
                        editable=False, null=True, verbose_name="row in the imported file"
                    ),
                ),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "site",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.site",
                        verbose_name="site",
                    ),
                ),
                (
                    "species",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.species",
                        verbose_name="species",
                    ),
                ),
                (
                    "gear",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.gear",
                        verbose_name="gear",
                    ),
                ),
                (
                    "batch",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.importbatch",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical landing",
                "verbose_name_plural": "historical landings",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Landing",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "site",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="landings",
                        to="surveys.site",
                        verbose_name="site",
                    ),
                ),
                (
                    "species",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="landings",
                        to="surveys.species",
                        verbose_name="species",
                    ),
                ),
                (
                    "gear",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="landings",
                        to="surveys.gear",
                        verbose_name="gear",
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[("total", "Full total"), ("sampled", "Sampled day")],
                        default="total",
                        max_length=7,
                        verbose_name="kind",
                    ),
                ),
                ("start", models.DateField(verbose_name="first day")),
                ("end", models.DateField(verbose_name="last day")),
                ("catch_kg", models.FloatField(blank=True, null=True, verbose_name="catch (kg)")),
                ("effort", models.FloatField(blank=True, null=True, verbose_name="effort")),
                ("effort_unit", models.CharField(blank=True, max_length=50, verbose_name="unit of effort")),
                (
                    "fishing_days",
                    models.FloatField(blank=True, null=True, verbose_name="fishing days in the month"),
                ),
                ("simulated", models.BooleanField(default=False, verbose_name="simulated")),
                ("excluded", models.BooleanField(default=False, verbose_name="excluded")),
                (
                    "exclusion_reason",
                    models.CharField(blank=True, max_length=500, verbose_name="reason for excluding"),
                ),
                (
                    "batch",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="landings",
                        to="surveys.importbatch",
                    ),
                ),
                (
                    "source_row",
                    models.PositiveIntegerField(
                        editable=False, null=True, verbose_name="row in the imported file"
                    ),
                ),
                ("revision", models.PositiveIntegerField(default=1, editable=False)),
            ],
            options={
                "verbose_name": "landing",
                "verbose_name_plural": "landings",
                "ordering": ["-start", "-id"],
                "indexes": [
                    models.Index(fields=["species", "site", "start"], name="landing_species_site_start")
                ],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(("kind", "total"), ("kind", "sampled"), _connector="OR"),
                        name="landing_kind",
                        violation_error_message="Unknown kind of record.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("end__gte", models.F("start"))),
                        name="landing_period",
                        violation_error_message="The last day is before the first.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("catch_kg__isnull", True),
                            models.Q(("catch_kg__gte", 0), ("catch_kg__lte", 1000000000000.0)),
                            _connector="OR",
                        ),
                        name="landing_catch",
                        violation_error_message="A catch cannot be negative.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("effort__isnull", True),
                            models.Q(("effort__gte", 0), ("effort__lte", 1000000000000.0)),
                            _connector="OR",
                        ),
                        name="landing_effort",
                        violation_error_message="Effort cannot be negative.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("catch_kg__isnull", False), ("effort__isnull", False), _connector="OR"
                        ),
                        name="landing_has_figure",
                        violation_error_message="Give the catch (0 if nothing was landed), the effort, or both.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("fishing_days__isnull", True),
                            models.Q(("fishing_days__gt", 0), ("fishing_days__lte", 31)),
                            _connector="OR",
                        ),
                        name="landing_fishing_days",
                        violation_error_message="A month has 1 to 31 fishing days.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("kind", "total"),
                            models.Q(
                                ("catch_kg__isnull", False),
                                ("end", models.F("start")),
                                ("fishing_days__isnull", False),
                            ),
                            _connector="OR",
                        ),
                        name="landing_sampled_day",
                        violation_error_message="A sampled day is one day, with its catch and the number of fishing days in its month.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("excluded", False),
                            models.Q(("exclusion_reason", ""), _negated=True),
                            _connector="OR",
                        ),
                        name="landing_exclusion_has_reason",
                        violation_error_message="Give the reason for excluding it.",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalSite_enumerators",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "site",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_tablespace="",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.site",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_tablespace="",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "history",
                    models.ForeignKey(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        to="surveys.historicalsite",
                    ),
                ),
                ("m2m_history_id", models.AutoField(primary_key=True, serialize=False)),
            ],
            options={
                "verbose_name": "HistoricalSite_enumerators",
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalSurvey",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                ("date", models.DateField(verbose_name="date")),
                ("mesh_cm", models.FloatField(blank=True, null=True, verbose_name="mesh (cm)")),
                (
                    "temperature_c",
                    models.FloatField(blank=True, null=True, verbose_name="water temperature (°C)"),
                ),
                ("recorder_name", models.CharField(blank=True, max_length=200, verbose_name="measured by")),
                ("label", models.CharField(blank=True, max_length=200, verbose_name="haul or sample number")),
                ("notes", models.TextField(blank=True, max_length=2000, verbose_name="notes")),
                (
                    "state",
                    models.CharField(
                        choices=[("draft", "Draft"), ("submitted", "Submitted"), ("accepted", "Accepted")],
                        default="draft",
                        max_length=9,
                        verbose_name="state",
                    ),
                ),
                ("simulated", models.BooleanField(default=False, verbose_name="simulated")),
                ("history_change_reason", models.TextField(null=True)),
                (
                    "site",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.site",
                        verbose_name="site",
                    ),
                ),
                (
                    "gear",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.gear",
                        verbose_name="gear",
                    ),
                ),
                (
                    "recorder",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="recorder",
                    ),
                ),
                (
                    "batch",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.importbatch",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical survey",
                "verbose_name_plural": "historical surveys",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Survey",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "site",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="surveys",
                        to="surveys.site",
                        verbose_name="site",
                    ),
                ),
                ("date", models.DateField(verbose_name="date")),
                (
                    "gear",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="surveys",
                        to="surveys.gear",
                        verbose_name="gear",
                    ),
                ),
                ("mesh_cm", models.FloatField(blank=True, null=True, verbose_name="mesh (cm)")),
                (
                    "temperature_c",
                    models.FloatField(blank=True, null=True, verbose_name="water temperature (°C)"),
                ),
                (
                    "recorder",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="surveys",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="recorder",
                    ),
                ),
                ("recorder_name", models.CharField(blank=True, max_length=200, verbose_name="measured by")),
                ("label", models.CharField(blank=True, max_length=200, verbose_name="haul or sample number")),
                ("notes", models.TextField(blank=True, max_length=2000, verbose_name="notes")),
                (
                    "state",
                    models.CharField(
                        choices=[("draft", "Draft"), ("submitted", "Submitted"), ("accepted", "Accepted")],
                        default="draft",
                        max_length=9,
                        verbose_name="state",
                    ),
                ),
                ("simulated", models.BooleanField(default=False, verbose_name="simulated")),
                (
                    "batch",
                    models.ForeignKey(
                        blank=True,
                        editable=False,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="surveys",
                        to="surveys.importbatch",
                    ),
                ),
                ("revision", models.PositiveIntegerField(default=1, editable=False)),
            ],
            options={
                "verbose_name": "survey",
                "verbose_name_plural": "surveys",
                "ordering": ["-date", "-id"],
                "permissions": [("accept_survey", "Can accept a survey, and change an accepted one")],
                "indexes": [
                    models.Index(fields=["site", "date"], name="survey_site_date"),
                    models.Index(fields=["date", "id"], name="survey_date"),
                    models.Index(fields=["state", "date"], name="survey_state_date"),
                ],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            ("state", "draft"), ("state", "submitted"), ("state", "accepted"), _connector="OR"
                        ),
                        name="survey_state",
                        violation_error_message="Unknown state.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("mesh_cm__isnull", True),
                            models.Q(("mesh_cm__gt", 0), ("mesh_cm__lte", 500)),
                            _connector="OR",
                        ),
                        name="survey_mesh",
                        violation_error_message="Give the mesh in cm, above 0 and up to 500.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("temperature_c__isnull", True),
                            models.Q(("temperature_c__gte", -2), ("temperature_c__lte", 45)),
                            _connector="OR",
                        ),
                        name="survey_temperature",
                        violation_error_message="Give the water temperature in °C, from −2 to 45.",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalSpecimen",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "length_unit",
                    models.CharField(
                        choices=[("cm", "cm"), ("mm", "mm"), ("in", "inches")],
                        default="cm",
                        max_length=2,
                        verbose_name="length unit",
                    ),
                ),
                (
                    "length_type",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("total", "Total length"),
                            ("fork", "Fork length"),
                            ("standard", "Standard length"),
                            ("carapace", "Carapace length"),
                            ("mantle", "Mantle length"),
                        ],
                        max_length=8,
                        verbose_name="length type",
                    ),
                ),
                (
                    "sex",
                    models.CharField(
                        blank=True,
                        choices=[("female", "Female"), ("male", "Male")],
                        max_length=6,
                        verbose_name="sex",
                    ),
                ),
                (
                    "maturity",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("immature", "Immature"),
                            ("maturing", "Maturing"),
                            ("ripe", "Ripe"),
                            ("spent", "Spent"),
                            ("resting", "Resting"),
                        ],
                        max_length=8,
                        verbose_name="maturity",
                    ),
                ),
                ("count", models.FloatField(default=1, verbose_name="number of fish")),
                ("excluded", models.BooleanField(default=False, verbose_name="excluded")),
                (
                    "exclusion_reason",
                    models.CharField(blank=True, max_length=500, verbose_name="reason for excluding"),
                ),
                (
                    "source_row",
                    models.PositiveIntegerField(
                        editable=False, null=True, verbose_name="row in the imported file"
                    ),
                ),
                ("history_change_reason", models.TextField(null=True)),
                ("length", models.FloatField(verbose_name="length")),
                ("length_cm", models.FloatField(editable=False, verbose_name="length (cm)")),
                ("weight", models.FloatField(blank=True, null=True, verbose_name="weight")),
                (
                    "weight_unit",
                    models.CharField(
                        choices=[("g", "g"), ("kg", "kg")],
                        default="g",
                        max_length=2,
                        verbose_name="weight unit",
                    ),
                ),
                ("weight_g", models.FloatField(editable=False, null=True, verbose_name="weight (g)")),
                ("gonad_g", models.FloatField(blank=True, null=True, verbose_name="gonad weight (g)")),
                ("age_years", models.FloatField(blank=True, null=True, verbose_name="age (years)")),
                (
                    "survey",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.survey",
                        verbose_name="survey",
                    ),
                ),
                (
                    "species",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.species",
                        verbose_name="species",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical specimen",
                "verbose_name_plural": "historical specimens",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="Specimen",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "length_unit",
                    models.CharField(
                        choices=[("cm", "cm"), ("mm", "mm"), ("in", "inches")],
                        default="cm",
                        max_length=2,
                        verbose_name="length unit",
                    ),
                ),
                (
                    "length_type",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("total", "Total length"),
                            ("fork", "Fork length"),
                            ("standard", "Standard length"),
                            ("carapace", "Carapace length"),
                            ("mantle", "Mantle length"),
                        ],
                        max_length=8,
                        verbose_name="length type",
                    ),
                ),
                (
                    "sex",
                    models.CharField(
                        blank=True,
                        choices=[("female", "Female"), ("male", "Male")],
                        max_length=6,
                        verbose_name="sex",
                    ),
                ),
                (
                    "maturity",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("immature", "Immature"),
                            ("maturing", "Maturing"),
                            ("ripe", "Ripe"),
                            ("spent", "Spent"),
                            ("resting", "Resting"),
                        ],
                        max_length=8,
                        verbose_name="maturity",
                    ),
                ),
                ("count", models.FloatField(default=1, verbose_name="number of fish")),
                ("excluded", models.BooleanField(default=False, verbose_name="excluded")),
                (
                    "exclusion_reason",
                    models.CharField(blank=True, max_length=500, verbose_name="reason for excluding"),
                ),
                (
                    "source_row",
                    models.PositiveIntegerField(
                        editable=False, null=True, verbose_name="row in the imported file"
                    ),
                ),
                (
                    "survey",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="specimens",
                        to="surveys.survey",
                        verbose_name="survey",
                    ),
                ),
                (
                    "species",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="specimens",
                        to="surveys.species",
                        verbose_name="species",
                    ),
                ),
                ("length", models.FloatField(verbose_name="length")),
                ("length_cm", models.FloatField(editable=False, verbose_name="length (cm)")),
                ("weight", models.FloatField(blank=True, null=True, verbose_name="weight")),
                (
                    "weight_unit",
                    models.CharField(
                        choices=[("g", "g"), ("kg", "kg")],
                        default="g",
                        max_length=2,
                        verbose_name="weight unit",
                    ),
                ),
                ("weight_g", models.FloatField(editable=False, null=True, verbose_name="weight (g)")),
                ("gonad_g", models.FloatField(blank=True, null=True, verbose_name="gonad weight (g)")),
                ("age_years", models.FloatField(blank=True, null=True, verbose_name="age (years)")),
            ],
            options={
                "verbose_name": "specimen",
                "verbose_name_plural": "specimens",
                "abstract": False,
                "indexes": [models.Index(fields=["species", "survey"], name="specimen_species_survey")],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            ("length_unit", "cm"),
                            ("length_unit", "mm"),
                            ("length_unit", "in"),
                            _connector="OR",
                        ),
                        name="specimen_length_unit",
                        violation_error_message="Use cm, mm or in.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("length_type", ""),
                            ("length_type", "total"),
                            ("length_type", "fork"),
                            ("length_type", "standard"),
                            ("length_type", "carapace"),
                            ("length_type", "mantle"),
                            _connector="OR",
                        ),
                        name="specimen_length_type",
                        violation_error_message="Unknown length type.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("sex", ""), ("sex", "female"), ("sex", "male"), _connector="OR"),
                        name="specimen_sex",
                        violation_error_message="Unknown sex.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("maturity", ""),
                            ("maturity", "immature"),
                            ("maturity", "maturing"),
                            ("maturity", "ripe"),
                            ("maturity", "spent"),
                            ("maturity", "resting"),
                            _connector="OR",
                        ),
                        name="specimen_maturity",
                        violation_error_message="Unknown stage.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("count__isnull", True),
                            models.Q(("count__gte", 0), ("count__lte", 1000000000000.0)),
                            _connector="OR",
                        ),
                        name="specimen_count",
                        violation_error_message="A count cannot be negative.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("excluded", False),
                            models.Q(("exclusion_reason", ""), _negated=True),
                            _connector="OR",
                        ),
                        name="specimen_exclusion_has_reason",
                        violation_error_message="Give the reason for excluding it.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("length__isnull", True),
                            models.Q(("length__gt", 0), ("length__lte", 1000000000000.0)),
                            _connector="OR",
                        ),
                        name="specimen_length",
                        violation_error_message="A length must be above zero.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("length_cm__isnull", True),
                            models.Q(("length_cm__gt", 0), ("length_cm__lte", 1000000000000.0)),
                            _connector="OR",
                        ),
                        name="specimen_length_cm",
                        violation_error_message="A length must be above zero.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("weight__isnull", True),
                            models.Q(("weight__gt", 0), ("weight__lte", 1000000000000.0)),
                            _connector="OR",
                        ),
                        name="specimen_weight",
                        violation_error_message="A weight must be above zero, or left empty.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("weight_unit", "g"), ("weight_unit", "kg"), _connector="OR"),
                        name="specimen_weight_unit",
                        violation_error_message="Use g or kg.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("gonad_g__isnull", True),
                            models.Q(("gonad_g__gte", 0), ("gonad_g__lte", 1000000000000.0)),
                            _connector="OR",
                        ),
                        name="specimen_gonad",
                        violation_error_message="A gonad weight cannot be negative.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("age_years__isnull", True),
                            models.Q(("age_years__gte", 0), ("age_years__lte", 1000)),
                            _connector="OR",
                        ),
                        name="specimen_age",
                        violation_error_message="Give an age from 0 to 1,000 years.",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalLengthTally",
            fields=[
                (
                    "id",
                    models.BigIntegerField(auto_created=True, blank=True, db_index=True, verbose_name="ID"),
                ),
                (
                    "length_unit",
                    models.CharField(
                        choices=[("cm", "cm"), ("mm", "mm"), ("in", "inches")],
                        default="cm",
                        max_length=2,
                        verbose_name="length unit",
                    ),
                ),
                (
                    "length_type",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("total", "Total length"),
                            ("fork", "Fork length"),
                            ("standard", "Standard length"),
                            ("carapace", "Carapace length"),
                            ("mantle", "Mantle length"),
                        ],
                        max_length=8,
                        verbose_name="length type",
                    ),
                ),
                (
                    "sex",
                    models.CharField(
                        blank=True,
                        choices=[("female", "Female"), ("male", "Male")],
                        max_length=6,
                        verbose_name="sex",
                    ),
                ),
                (
                    "maturity",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("immature", "Immature"),
                            ("maturing", "Maturing"),
                            ("ripe", "Ripe"),
                            ("spent", "Spent"),
                            ("resting", "Resting"),
                        ],
                        max_length=8,
                        verbose_name="maturity",
                    ),
                ),
                ("count", models.FloatField(default=1, verbose_name="number of fish")),
                ("excluded", models.BooleanField(default=False, verbose_name="excluded")),
                (
                    "exclusion_reason",
                    models.CharField(blank=True, max_length=500, verbose_name="reason for excluding"),
                ),
                (
                    "source_row",
                    models.PositiveIntegerField(
                        editable=False, null=True, verbose_name="row in the imported file"
                    ),
                ),
                ("history_change_reason", models.TextField(null=True)),
                ("lower_cm", models.FloatField(verbose_name="lower limit (cm)")),
                ("upper_cm", models.FloatField(verbose_name="upper limit (cm)")),
                ("weight_g", models.FloatField(blank=True, null=True, verbose_name="weight of one fish (g)")),
                (
                    "survey",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.survey",
                        verbose_name="survey",
                    ),
                ),
                (
                    "species",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="surveys.species",
                        verbose_name="species",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField(db_index=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical length tally",
                "verbose_name_plural": "historical length tallies",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="LengthTally",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "length_unit",
                    models.CharField(
                        choices=[("cm", "cm"), ("mm", "mm"), ("in", "inches")],
                        default="cm",
                        max_length=2,
                        verbose_name="length unit",
                    ),
                ),
                (
                    "length_type",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("total", "Total length"),
                            ("fork", "Fork length"),
                            ("standard", "Standard length"),
                            ("carapace", "Carapace length"),
                            ("mantle", "Mantle length"),
                        ],
                        max_length=8,
                        verbose_name="length type",
                    ),
                ),
                (
                    "sex",
                    models.CharField(
                        blank=True,
                        choices=[("female", "Female"), ("male", "Male")],
                        max_length=6,
                        verbose_name="sex",
                    ),
                ),
                (
                    "maturity",
                    models.CharField(
                        blank=True,
                        choices=[
                            ("immature", "Immature"),
                            ("maturing", "Maturing"),
                            ("ripe", "Ripe"),
                            ("spent", "Spent"),
                            ("resting", "Resting"),
                        ],
                        max_length=8,
                        verbose_name="maturity",
                    ),
                ),
                ("count", models.FloatField(default=1, verbose_name="number of fish")),
                ("excluded", models.BooleanField(default=False, verbose_name="excluded")),
                (
                    "exclusion_reason",
                    models.CharField(blank=True, max_length=500, verbose_name="reason for excluding"),
                ),
                (
                    "source_row",
                    models.PositiveIntegerField(
                        editable=False, null=True, verbose_name="row in the imported file"
                    ),
                ),
                (
                    "survey",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="tallies",
                        to="surveys.survey",
                        verbose_name="survey",
                    ),
                ),
                (
                    "species",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="tallies",
                        to="surveys.species",
                        verbose_name="species",
                    ),
                ),
                ("lower_cm", models.FloatField(verbose_name="lower limit (cm)")),
                ("upper_cm", models.FloatField(verbose_name="upper limit (cm)")),
                ("weight_g", models.FloatField(blank=True, null=True, verbose_name="weight of one fish (g)")),
            ],
            options={
                "verbose_name": "length tally",
                "verbose_name_plural": "length tallies",
                "abstract": False,
                "indexes": [models.Index(fields=["species", "survey"], name="tally_species_survey")],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            ("length_unit", "cm"),
                            ("length_unit", "mm"),
                            ("length_unit", "in"),
                            _connector="OR",
                        ),
                        name="lengthtally_length_unit",
                        violation_error_message="Use cm, mm or in.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("length_type", ""),
                            ("length_type", "total"),
                            ("length_type", "fork"),
                            ("length_type", "standard"),
                            ("length_type", "carapace"),
                            ("length_type", "mantle"),
                            _connector="OR",
                        ),
                        name="lengthtally_length_type",
                        violation_error_message="Unknown length type.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("sex", ""), ("sex", "female"), ("sex", "male"), _connector="OR"),
                        name="lengthtally_sex",
                        violation_error_message="Unknown sex.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("maturity", ""),
                            ("maturity", "immature"),
                            ("maturity", "maturing"),
                            ("maturity", "ripe"),
                            ("maturity", "spent"),
                            ("maturity", "resting"),
                            _connector="OR",
                        ),
                        name="lengthtally_maturity",
                        violation_error_message="Unknown stage.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("count__isnull", True),
                            models.Q(("count__gte", 0), ("count__lte", 1000000000000.0)),
                            _connector="OR",
                        ),
                        name="lengthtally_count",
                        violation_error_message="A count cannot be negative.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("excluded", False),
                            models.Q(("exclusion_reason", ""), _negated=True),
                            _connector="OR",
                        ),
                        name="lengthtally_exclusion_has_reason",
                        violation_error_message="Give the reason for excluding it.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("weight_g__isnull", True),
                            models.Q(("weight_g__gt", 0), ("weight_g__lte", 1000000000000.0)),
                            _connector="OR",
                        ),
                        name="tally_weight",
                        violation_error_message="A weight must be above zero, or left empty.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("lower_cm__gte", 0),
                            ("upper_cm__gt", models.F("lower_cm")),
                            ("upper_cm__lte", 1000000000000.0),
                        ),
                        name="tally_limits",
                        violation_error_message="A class starts at zero or above, and ends above its start.",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="QualityFlag",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "survey",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="flags", to="surveys.survey"
                    ),
                ),
                (
                    "specimen",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="flags",
                        to="surveys.specimen",
                    ),
                ),
                (
                    "tally",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="flags",
                        to="surveys.lengthtally",
                    ),
                ),
                (
                    "species",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="surveys.species",
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("impossible-length", "Impossible length"),
                            ("length-weight", "Weight does not fit length"),
                            ("slipped-unit", "Slipped unit"),
                            ("future-date", "Date in the future"),
                            ("duplicate", "Duplicate"),
                            ("unusual", "Unusual value"),
                            ("heaping", "Heaping on round numbers"),
                        ],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                ("message", models.TextField(verbose_name="message")),
                ("serious", models.BooleanField(default=False)),
                ("remark", models.CharField(blank=True, max_length=200)),
                ("suggestion", models.JSONField(blank=True, default=dict)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("open", "Open"),
                            ("accepted", "Accepted"),
                            ("corrected", "Corrected"),
                            ("excluded", "Excluded"),
                        ],
                        default="open",
                        max_length=9,
                        verbose_name="state",
                    ),
                ),
                ("reason", models.CharField(blank=True, max_length=500, verbose_name="reason")),
                ("created_at", models.DateTimeField(auto_now_add=True)),
                (
                    "resolved_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                ("resolved_at", models.DateTimeField(blank=True, null=True)),
            ],
            options={
                "verbose_name": "quality query",
                "verbose_name_plural": "quality queries",
                "ordering": ["id"],
                "indexes": [models.Index(fields=["state", "survey"], name="flag_state_survey")],
                "constraints": [
                    models.CheckConstraint(
                        condition=models.Q(
                            ("state", "open"),
                            ("state", "accepted"),
                            ("state", "corrected"),
                            ("state", "excluded"),
                            _connector="OR",
                        ),
                        name="flag_state",
                        violation_error_message="Unknown state.",
                    ),
                    models.CheckConstraint(
                        condition=models.Q(
                            ("state", "open"), models.Q(("reason", ""), _negated=True), _connector="OR"
                        ),
                        name="flag_has_reason",
                        violation_error_message="Give a reason for the decision.",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="EntryReceipt",
            fields=[
                ("id", models.UUIDField(primary_key=True, serialize=False)),
                (
                    "survey",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="receipts",
                        to="surveys.survey",
                    ),
                ),
                ("specimen_number", models.BigIntegerField(null=True)),
                ("received_at", models.DateTimeField(auto_now_add=True)),
            ],
        ),
    ]
