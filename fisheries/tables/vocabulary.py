"""The words that cells hold, in English, French, Spanish, Portuguese and Indonesian."""

import re

from fisheries.tables.text import fold, meanings, word_set, words

MONTHS = {  # not translated
    name: number
    for number, names in enumerate(
        (
            "january jan janvier janv enero ene janeiro januari",
            "february feb febr fevrier fev fevr febrero fevereiro februari pebruari peb",
            "march mar mars marzo marco maret mrt",
            "april apr avril avr abril abr",
            "may mai mayo maio mei",
            "june jun juin junio junho juni",
            "july jul juillet juil juill julio julho juli",
            "august aug aout aou agosto ago agustus agu agt ags agst agus",
            "september sep sept septembre septiembre setiembre set setembro",
            "october oct octobre octubre outubro out oktober okt",
            "november nov novembre noviembre novembro nopember nop",
            "december dec decembre diciembre dic dezembro dez desember des",
        ),
        1,
    )
    for name in names.split()
}
UNITS = meanings(  # not translated
    {
        "mm": "mm mms millimetre millimetres millimeter millimeters milimetro milimetros milimeter",
        "cm": "cm cms centimetre centimetres centimeter centimeters centimetro centimetros sentimeter",
        "m": "m metre metres meter meters metro metros",
        "in": "in inch inches pouce pouces pulgada pulgadas pulg polegada polegadas inci",
        "mg": "mg milligram milligrams",
        "g": "g gr grs gm gms gram grams gramme grammes gramo gramos grama gramas",
        "kg": "kg kgs kilo kilos kilogram kilograms kilogramme kilogrammes kilogramo kilogramos "
        "quilo quilos quilograma quilogramas",
        "t": "t mt tonne tonnes ton tons tonelada toneladas tm",
        "lb": "lb lbs pound pounds libra libras",
        "oz": "oz ounce ounces",
    }
)
CM_IN = {"mm": 0.1, "cm": 1.0, "m": 100.0, "in": 2.54}
GRAMS_IN = {"mg": 1e-3, "g": 1.0, "kg": 1e3, "t": 1e6, "lb": 453.59237, "oz": 28.349523125}
KG_IN = {unit: grams / 1000 for unit, grams in GRAMS_IN.items()} | {"kt": 1e6}
LENGTH_TYPES = meanings(  # not translated
    {
        "total": "total totale tl lt ct pt tot",
        "fork": "fork forked fourche horquilla furcal furca cagak fl lf lh cf",
        "standard": "standard std estandar patron padrao standar baku sl ls lst cp",
        "carapace": "carapace caparazon cefalotorax cephalothorax carapaca karapas cl lc cw",
        "mantle": "mantle manteau manto mantel dml ldm lm",
    }
)
_SEXES = meanings(  # not translated
    {
        "female": "f female females fem femelle femelles hembra hembras h femea femeas betina b ♀",
        "male": "m male males macho machos jantan ♂",
    }
)
UNSEXED = word_set(  # not translated
    "u i j unknown unsexed undetermined indeterminate indet ind juvenile juveniles juv immature "
    "indetermine indetermines indeterminado indeterminados unk"
)
_STAGES = meanings(  # not translated
    {
        "immature": "immature imm juvenile juv virgin yoy young_of_the_year inmaduro inmadura imaturo "
        "imatura juvenil virgen virgem vierge belum_matang dara",
        "maturing": "maturing developing ripening nearly_ripe mature en_maturation maturation madurando "
        "en_maduracion maduracion em_maturacao maturacao berkembang hampir_matang",
        "ripe": "ripe running spawning gravid ripe_and_running ripe_running spawning_capable mur mure "
        "ponte maduro madura desovando desove matang matang_gonad memijah",
        "spent": "spent nearly_spent partly_spent regressing post_spawning post_ponte desovado desovada "
        "postdesove post_desove esgotado esvaziado salin",
        "resting": "resting recovering regenerating repos reposo repouso recuperacion recuperacao istirahat",
    }
)
_MISSING = word_set(  # not translated
    "na n/a n.a. n.a #n/a <na> nan null none nil nd n.d. n.d n/d nr nm n/m s/d s/i missing unknown "
    "not_measured not_recorded no_data sin_dato sin_datos sem_dado sem_dados inconnu manquant "
    "tidak_ada x xx xxx \\n -9 -99 -999 -9999"
)
_DITTO = word_set("\" '' ” “ 〃 ,, do do. -do- ditto idem id. sda same -\"-")  # not translated
_TOTALS = word_set("total totals totaux totales totais subtotal subtotals jumlah")  # not translated
_STATISTICS = word_set(  # not translated
    "sum suma soma somme tot all mean average avg median min max minimum maximum sd se std stdev n count "
    "moyenne promedio media rata_rata rerata overall range std_dev standard_deviation ensemble annual "
    "sample_size both combined pooled mediane mediana moda modus variance varianza variancia ecart_type "
    "desvio_padrao desv_est desviacion_estandar simpangan_baku standar_deviasi minimo maximo maks maksimum"
)
_NOT_LATIN = word_set(  # not translated
    "data area analysis status year calendar stations observations mensurations specimens locations lake "
    "river lago rio danau talla datos dados pesca captura media muestra amostra"
)
_GILLNET = re.compile(
    r"gill|maillant|agaller|enmalle|emalh|insang|trammel|tremail|trasmallo|^g(n[sdcf]?|tr)$"
)
_BINOMIAL = re.compile(
    r"([A-Z][a-z]{2,}|[A-Z]\.)[ _]([a-z]{2,}(us|a|is|um|i|ae|oides|pes|ns|os|ps|lor|ar|ax|io)|spp?\.?)"
)


def is_missing(text: str) -> bool:
    """Whether a cell stands for no value. Never asked of names: NAN and NUL are species codes."""
    return not text.strip("-–—.?*_/ ") or fold(text) in _MISSING


def is_ditto(text: str) -> bool:
    return len(text) < 6 and text.lower() in _DITTO


def is_total(text: str) -> bool:
    """Whether a cell labels a sum, as `Total`, `Grand total` and `January total` do."""
    found = words(text) if len(text) < 40 else ()
    return bool(found) and bool({found[0], found[-1]} & _TOTALS or found[:2] == ("sub", "total"))


def is_statistic(text: str) -> bool:
    found = words(text) if len(text) < 40 else ()
    return " ".join(found) in _STATISTICS or found[:1] in (("mean",), ("average",), ("moyenne",), ("sum",))


def unit_of(text: str) -> str:
    return UNITS.get(" ".join(words(text)), "")


def length_type_of(text: str) -> str:
    found = {LENGTH_TYPES[word] for word in words(text) if word in LENGTH_TYPES}
    return found.pop() if len(found) == 1 else ""


def sex_of(label: str) -> str:
    return _SEXES.get(" ".join(words(label)), "")


def stage_of(label: str) -> str:
    """The stage that a label names. Numbered stages give none, since their scales differ."""
    named = [word for word in words(label) if not re.fullmatch(r"\d+|[ivx]+|stage", word)]
    return _STAGES.get(" ".join(named), "")


def is_gillnet(gear: str) -> bool:
    return bool(_GILLNET.search(fold(gear)))


def is_binomial(text: str) -> bool:
    """Whether text has the shape of a scientific name."""
    return bool(_BINOMIAL.fullmatch(text)) and not _NOT_LATIN.intersection(words(text))
