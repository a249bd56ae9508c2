"""The words of a label, and what some of them are known to mean.

These are evidence, never a condition: a table in other words is read too, and said to be assumed.
"""

import re
import unicodedata

_COUNTING = re.compile(
    r"\bn ?= ?[\d,. ]*\d|\bno\.(?= |$|\))|\b(n|no|number)(/n)? ?\(%\)|%? ?\(n(/n)?\)|, ?n$"
    r"|\b(no|number) of\b|%"
)
_WORD = re.compile(r"[^\W\d_]+|\d+(?:\.\d+)?|\.\d+|[<>≤≥+]|-(?![^\W_])|(?<![^\s(])-(?=ve\b|1\b)")
_SIGNS = str.maketrans({"−": "-", "–": "-", "—": "-", "‐": "-", "‑": "-", "⩾": "≥", "⩽": "≤"})
_JOINED = re.compile(r"(?<=[a-z]{2})(?=[A-Z][a-z]|[A-Z]{2})|(?<=[A-Z])(?=[A-Z][a-z]{2})")
_SPELLED_SIGN = re.compile(r"([+-])ve\b")


def words_of(label: str) -> list[str]:
    """In lower case and without accents. A plus, a minus and a comparison are words too."""
    text = unicodedata.normalize("NFKD", _JOINED.sub(" ", label)).translate(_SIGNS).casefold()
    text = "".join(char for char in text if not unicodedata.combining(char))
    text = re.sub(r"[~¬](?=\w)", "not ", text)
    text = _SPELLED_SIGN.sub(r" \1 ", _COUNTING.sub(" ", text))
    return _WORD.findall(re.sub(r"\bnon(?=[a-z]{3})", "non ", text))


def _set(text: str) -> frozenset[str]:
    return frozenset(text.split())


NEGATORS = _set(
    """no not non without none nil never free excluded out wo sin sans pas sem senza nao ohne kein
    keine nicht nein geen niet nee"""
)
YES = _set("yes y true si sim oui ja")
POSITIVE = YES | _set(
    """+ pos positive positives positiv positivo positiva positivos positif positifs positief
    present presente presence vorhanden with con avec mit com detected detectable reactive abnormal
    malignant malignancy maligno suspicious elevated raised increased pathological growth seen case
    casos cas diseased sick ill infected affected krank malade malades enfermo enfermos doente ziek
    died dead death confirmed proven likely aanwezig resistant 阳性 陽性"""
)
NEGATIVE = _set(
    """- n false neg negative negatives negativ negativo negativa negativos negatif negatifs
    negatief absent ausente absence assente normal benign benigno healthy well control controls
    controles temoins gesund sain sains sano sanos gezond intact clear sterile survived alive
    survivors unlikely undetected undetectable uninfected unaffected afwezig
    susceptible 阴性 陰性"""
)
HIGH = _set("> ≥ high higher above over more greater")
LOW = _set("< ≤ low lower below under less fewer")
UNCLEAR = _set(
    """indeterminate equivocal inconclusive invalid borderline intermediate uncertain unclear
    unknown missing blank nan na doubtful grey gray"""
)

# What an axis is, in so many words.
REFERENCE_ROLE = _set(
    """reference ref gold golden goldstandard standard criterion truth actual observed real
    comparator comparative comparison predicate final confirmed confirmatory definitive proven
    adjudicated target referenz referencia patron oro ouro"""
)
TEST_ROLE = _set(
    """index predicted prediction predictions pred classified classifier model screen screening
    candidate new novel investigational rapid poc poct bedside"""
)
# These are parts of names too, as in real-time PCR and new-onset fibrillation.
LOOSE_ROLE = _set(
    """gold golden standard criterion real comparison comparative final confirmed definitive proven
    target patron oro ouro index classified model screen screening new novel rapid bedside"""
)
# Who has the condition.
STATUS = _set(
    """disease diseased condition disorder outcome cases controls case control healthy sick ill
    illness infected uninfected affected krank krankheit erkrankung gesund maladie malade malades
    enfermedad enfermo enfermos sanos doenca doente ziekte ziek malattia"""
)
# Next to never the test under study.
DEFINITIVE = _set(
    """histology histological histologic histopathology histopathological histologie histologia
    pathology pathologic autopsy necropsy surgery surgical operative operation laparotomy
    laparoscopy arthroscopy excision excisional resection paraffin polysomnography psg"""
)
USUAL_REFERENCE = _set(
    """culture cultures kultur cultivo cultura pcr qpcr naat biopsy biopsie biopsia angiography
    angiogram arteriography venography venogram colonoscopy endoscopy colposcopy cystoscopy ctpa
    dsa catheterisation catheterization ogtt scid blot karyotype dxa dexa sequencing"""
)
CONDITION = _set(
    """cancer tumour tumor malignant malignancy benign neoplasia infection sepsis stroke infarction
    infarct embolism fracture tear rupture injury lesion pneumonia pneumothorax malaria influenza
    flu covid hiv tb uti dvt vte pe mi ami acs cad chd ckd aki copd osa hcc gdm hf diabetes diabetic
    dementia delirium depression depressed asthma failure syndrome aneurysm dissection obstruction
    occlusion torsion haemorrhage hemorrhage bleed abscess ulcer pregnancy pregnant preeclampsia
    epilepsy fibrillation af hypertension deficiency ischaemia ischemia leukaemia leukemia
    bacteraemia bacteremia syphilis chlamydia dengue typhoid caries gout coeliac celiac died dead
    death mortality event recurrence relapse rejection"""
)
CONDITION_ENDING = re.compile(r"\w{2,}(itis|oma|(?<!cyt)(?<!diagn)osis|asis|pathy)")
# These are "present" or "absent" just as a condition is.
FINDING = _set(
    """sign signs symptom symptoms finding fever febrile pain tenderness rebound guarding cough
    murmur bruit wheeze wheezing crackles rales rash swelling oedema edema jaundice pallor stiffness
    rigidity headache vomiting nausea diarrhoea diarrhea dysuria dyspnoea dyspnea clubbing exudate
    exudates mass lump nodule sound gallop tremor snoring sweats bleeding discharge history
    lymphadenopathy cyanosis elevation shadowing calcification enhancement dullness distension"""
)
FINDING_ENDING = re.compile(r"\w{2,}(uria|cytosis|megaly|cardia|pnoea|pnea|algia|ptysis)")
# Usually the test under study.
METHOD = _set(
    """scan ultrasound ultrasonography sonography us pocus mammography mammogram cytology smear fna
    fnac antigen antibody ag rdt lfa dipstick elisa kit strip marker biomarker dimer troponin psa
    crp ecg ekg score scale rule questionnaire tool algorithm clinical exam examination schnelltest
    depistage reported frozen core needle aspiration"""
)
# The test in one study, and the reference in the next.
IMAGING = _set(
    """ct mri mr pet ray xray cxr radiograph radiography echo echocardiography echocardiogram
    imaging ultrasound microscopy serology lab laboratory"""
)
TEST_WORD = _set("test tests teste prueba testergebnis result results assay ergebnis resultado")


def is_condition(word: str) -> bool:
    return word in CONDITION or (word not in FINDING and bool(CONDITION_ENDING.fullmatch(word)))


def is_finding(word: str) -> bool:
    return word in FINDING or FINDING_ENDING.fullmatch(word) is not None
