"""The words of headers, in English, French, Spanish, Portuguese and Indonesian.

A header is recognised by one of its role's terms. The more of its other words are known companions of
that role, the surer the match. A word that names something else, as `liver` does beside `weight`, rules
the role out.
"""

from fisheries.tables.text import meanings, word_set

# Where terms of two roles are in one header, the role that comes first here wins: `gonad weight`.
TERMS = meanings(  # not translated
    {
        "fishing_days": "fishing_days_in_month fishing_days_in_the_month days_in_month days_in_the_month "
        "raising_days",
        "length_type": "length_type type_of_length measurement_type type_de_longueur tipo_de_talla "
        "tipo_de_longitud tipo_de_comprimento tipo_de_medida tipo_panjang jenis_panjang length_code",
        "review": "review_state validation_status",
        "unit": "unit units unite unidad unidade satuan uom",
        "mesh": "mesh maille maillage malla malha mata_jaring",
        "temperature": "temperature temp temperatura suhu sst",
        "maturity": "maturity mat maturite madurez maturidade maturacao kematangan tkg stage stade estadio "
        "estagio",
        "gonad": "gonad gonads gonade gonades gonada gonadas gw ovary",
        "sex": "sex sexe sexo kelamin jk gender",
        "age": "age edad idade umur",
        "recorder": "recorder recorded_by enumerator observer collector sampler measured_by enqueteur "
        "observateur observador encuestador muestreador coletor pencatat petugas",
        "end": "end_date date_to period_end date_de_fin date_fin fecha_fin fecha_final data_final data_fim "
        "tanggal_akhir end to",
        "date": "date dates fecha data tanggal tgl datetime timestamp period periode periodo today "
        "start from sampled_on",
        "quarter": "quarter qtr trimestre triwulan kuartal",
        "month": "month months mois mes meses bulan bln mon mo",
        "year": "year years yr yy annee an ano anio anno tahun thn yyyy season saison temporada campagne",
        "day": "day jour dia hari dd",
        "effort": "effort esfuerzo esforco upaya trips boat_days fishing_days days_fished days_at_sea "
        "sorties viajes viagens hours_fished",
        "length": "length lengths len lngt lgth lth lengthclass midlength longueur longueurs long lg taille "
        "tailles longitud largo talla tallas comprimento comp compr tamanho tamano panjang pjg ukuran size "
        "tl fl sl lt lf ls lst lh ct cp cl pt dml ldm ml l midpoint midpoints mid_point class classe classes "
        "clase kelas bin interval intervalo selang punto_medio ponto_medio nilai_tengah totallength "
        "lc cw lm forklength standardlength carapace_width lmid lmids",
        "weight": "weight weights wt wgt wght mass masse masa massa poids pds peso berat bobot bw tw w "
        "bodyweight totalweight bt",
        "count": "count counts frequency freq frequence frecuencia frequencia frekuensi effectif effectifs "
        "jumlah cantidad quantidade qty individuals individus individuos ekor abundance tally numbers "
        "f fi number_of no_of num_of nombre_de numero_de no_de n_de n_fish nb number num no n nombre "
        "numero nr nos nbre qtd qtde qte quant jml frek frec banyaknya pcs ejemplares exemplares",
        "catch": "catch catches landings landed landing capture captures captura capturas prises "
        "debarquements debarquement desembarque desembarques desembarco tangkapan produksi production "
        "produccion producao yield harvest quantity",
        "genus": "genus genero",
        "species": "nombre_comun nom_commun nom_local nome_comum nome_popular nama_lokal vernacular jenis "
        "species spp sp espece especes especie especies spesies jenis_ikan nama_ikan taxon "
        "scientific_name nom_scientifique nombre_cientifico nome_cientifico nama_ilmiah common_name "
        "local_name fish_name asfis scientificname recurso nome_vulgar nombre_vulgar nom_vernaculaire spcode",
        "gear": "gear gears engin arte aparejo petrecho apetrecho alat_tangkap alat fishing_method",
        "site": "site sites station location locality place port harbour harbor beach village lieu localite "
        "sitio estacion localidad lugar puerto caleta local localidade porto estacao lokasi stasiun tempat "
        "landing_site landing_centre landing_center",
        "survey": "survey haul tow trip sample_id sample_no sample_code trait lance muestra amostra",
    }
)
ROLE_ORDER = {role: place for place, role in enumerate(dict.fromkeys(TERMS.values()))}

# Short or common terms, which count only where every other word of the header is known.
NEEDS_KNOWN_COMPANY = word_set(  # not translated
    "campagne bt lc cw lm jenis quarter genus genero "
    "f fi l w n no nos nr nb nbre num number numero nombre long lg comp ct cp cl pt ml lh ls lf "
    "an mo mon dd mat sp to end "
    "from start today data period periode periodo season saison temporada class classe classes clase kelas "
    "bin interval intervalo selang size ukuran tamano tamanho taille largo stage stade local place day dia "
    "jour hari year years yr month months mes quantity landing tow trip trait unit units temp age alat tw gw"
)
# Terms that are as likely to head a running number as a count.
MAYBE_SERIAL = word_set("n no nos nr nb nbre num number numero nombre")  # not translated
# Terms that give way to any other header of their role.
LAST_RESORT = word_set(  # not translated
    "today start from timestamp season saison temporada period common_name local_name nombre_comun "
    "nom_commun nom_local "
    "nome_comum nome_popular nama_lokal vernacular jenis campagne nome_vulgar nombre_vulgar nom_vernaculaire "
    "lm"
)

COMPANIONS = word_set(  # not translated
    "of the in at de du des la le l d a en do da del el em al dalam per fish fishes poisson poissons pez "
    "peces peixe peixes ikan data value values measured observed obs sample sampled sampling name"
)
MIDPOINT = word_set(  # not translated
    "mid midpoint midpoints midlength middle centre center central medio marca tengah ml lmid lmids"
)
LOWER = word_set("lower low from min minimum inferior inferieure inf bawah start desde")  # not translated
UPPER = word_set("upper high to max maximum superior superieure sup atas end hasta")  # not translated
CLASS = word_set(  # not translated
    "class classe classes clase kelas bin interval intervalo selang group range lengthclass rango"
)
INDIVIDUAL = word_set(  # not translated
    "individual ind indiv individuel individu mean average avg moyen medio rata"
)
_BODY = "body whole total totale tot corps corporal cuerpo corpo tubuh badan specimen "  # not translated
ROLE_COMPANIONS = {  # not translated
    "length": word_set(
        _BODY + "limit limite limits bound batas point punto ponto nilai shell dorsal individual"
    )
    | MIDPOINT
    | LOWER
    | UPPER
    | CLASS,
    "weight": word_set(_BODY + "wet fresh live round frais fresco humedo umido vivo basah entier pese one")
    | INDIVIDUAL,
    "count": word_set("total specimens caught ind ejem individu absolute absoluta abs length raised"),
    "date": word_set(
        "capture catch collection collected survey landing fishing haul event peche echantillonnage muestreo "
        "captura coleta colecta amostragem pengambilan sampel time mm yy yyyy dd jj aa aaaa month year day "
        "yymmdd ddmmyy mmddyy yyyymmdd ddmmyyyy mmddyyyy aammjj jjmmaa aammdd ddmmaa"
    ),
    "year": word_set("fishing financial fiscal calendar survey catch capture peche pesca"),
    "month": word_set("survey catch capture year no number"),
    "day": word_set("survey catch capture month"),
    "catch": word_set(
        "total totale annual monthly daily weight poids peso berat hasil jumlah volume nominal"
    ),
    "species": word_set("code codigo fao scientific latin id"),
    "effort": word_set("number no n total fishing boat boats days hours nombre numero jumlah nominal"),
    "site": word_set("landing code id fishing debarquement desembarque pendaratan"),
    "gear": word_set("type code fishing peche pesca jenis"),
    "survey": word_set("id no number code"),
    "maturity": word_set("gonad gonadal sexual sexuelle tingkat code scale"),
    "mesh": word_set("size stretched ukuran luz tamano taille"),
    "temperature": word_set("water surface sea eau agua air c f deg oc"),
    "gonad": word_set("weight wt poids peso berat mass"),
    "sex": word_set("jenis m f code"),
    "age": word_set("years year yr yrs y ans anos tahun months days otolith"),
    "unit": word_set(
        "length weight catch effort longueur poids talla longitud peso comprimento panjang berat"
    ),
}
_SUMMARY = (  # not translated
    "% percent percentage pct cumulative cum cumul log ln sd se cv ratio index predicted expected "
)
_PARTS = (  # not translated
    "head snout tail fin caudal pectoral eye gut intestine otolith liver stomach gonad jaw tete cabeza "
    "cabeca "
    "kepala usus foie higado figado hati estomac estomago lambung net boat vessel line gear tow haul trip "
    "filet bateau red embarcacion barco kapal jaring hook mesh depth girth egg prey "
)
RULED_OUT_BY = {  # not translated
    "length": word_set(
        _SUMMARY + _PARTS + "mean average avg median moyenne media promedio rata sample infinity inf "
        "asymptotic day year age crew weight legal maturity first count number"
    )
    - {"inf"},
    "weight": word_set(
        _SUMMARY + _PARTS + "sample sampled batch basket box dry fillet muestra amostra sampel"
    ),
    "count": word_set(
        _SUMMARY + "relative relativa eggs boats vessels nets hooks fishers fishermen crew hauls days hours "
        "trips rays scales rings id serial tag bateaux kapal nelayan samples traps sets pages parasites telur"
    ),
    "date": word_set("entry entered modified updated created submission upload birth saisie release edit"),
    "catch": word_set(
        _SUMMARY + "cpue effort price value mean average rate id no number numbers time method"
    ),
    "effort": word_set(_SUMMARY + "cpue catch"),
    "gonad": word_set("index gsi colour color length"),
    "year": word_set("class birth"),
    "species": word_set("target group count number"),
    "temperature": word_set("max min"),
}
FISH = word_set("fish poisson pez peixe ikan")  # not translated
# Headers of small whole numbers that count no fish.
NOT_COUNTS = word_set(  # not translated
    "code kode codigo ref record row line page specimen net box basket boat vessel set depth zone area week "
    "hour time annuli otolith score grade"
)
# Parts of the names of gears.
GEARS = word_set(  # not translated
    "net trawl seine line trap hook dredge spear pot filet chalut senne ligne nasse palangre arrastre cerco "
    "enmalle nasa arrasto emalhe espinhel jaring pukat pancing bubu"
)
