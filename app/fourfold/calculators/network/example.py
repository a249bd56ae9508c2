"""A network that is made up to illustrate adults who come to hospital with chest pain."""

CHEST_PAIN = """\
node,given,probability_pct
Smoker,,25
Over 60,,40
Recent surgery,,5
Reflux,Smoker,30
Reflux,not Smoker,20
Heart attack,Smoker & Over 60,25
Heart attack,Smoker & not Over 60,10
Heart attack,not Smoker & Over 60,14
Heart attack,not Smoker & not Over 60,4
Lung embolism,Recent surgery,20
Lung embolism,not Recent surgery,2
Burning pain,Reflux,70
Burning pain,not Reflux,10
ST elevation,Heart attack,35
ST elevation,not Heart attack,2
Raised troponin,Heart attack & Lung embolism,97
Raised troponin,Heart attack & not Lung embolism,95
Raised troponin,not Heart attack & Lung embolism,40
Raised troponin,not Heart attack & not Lung embolism,5
Raised D-dimer,Lung embolism,95
Raised D-dimer,not Lung embolism,30
"""
