# Paddy rice: six years flooded all summer, then six with a mid-season drainage.
# An event is: year of the rotation, day of the year, name, option.
2001          Starting year
2012          Last year
rice.100      Site file name
0             Labeling type
-1            Labeling year
-1            Microcosm
-1            CO2 Systems
-1            pH effect
-1            Soil warming
0             N input scalar option
0             OMAD scalar option
0             Climate scalar option
1             Initial system
RICE          Initial crop
              Initial tree

Year Month Option
1             Block # continuous flooding
2006          Last year
1             Repeats # years
2001          Output starting year
1             Output month
0.0833        Output interval
F             Weather choice
rice.wth
   1  105 CULT PLOW
   1  120 CULT DISK
   1  125 CROP RICE
   1  125 PLTM
   1  125 FERT (15N,1F)   # 15 g N/m2, all as ammonium
   1  128 FLOD 2          # flooded, with water added to keep it so
   1  250 FLOD 0          # drained for the harvest
   1  270 HARV GRAIN
   1  270 LAST
-999 -999 X
2             Block # mid-season drainage
2012          Last year
1             Repeats # years
2007          Output starting year
1             Output month
0.0833        Output interval
C             Weather choice
   1  105 CULT PLOW
   1  120 CULT DISK
   1  125 CROP RICE
   1  125 PLTM
   1  125 FERT (15N,1F)   # 15 g N/m2, all as ammonium
   1  128 FLOD 2          # flooded, with water added to keep it so
   1  180 FLOD 0          # two weeks without standing water
   1  194 FLOD 2
   1  250 FLOD 0          # drained for the harvest
   1  270 HARV GRAIN
   1  270 LAST
-999 -999 X
