# The cropping history. Run it with -e spinup.
# An event is: year of the rotation, day of the year, name, option.
1881          Starting year
2000          Last year
prairie.100   Site file name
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
TALL          Initial crop
              Initial tree

Year Month Option
1             Block # maize, wheat and alfalfa, with manure
1952          Last year
6             Repeats # years
1881          Output starting year
12            Output month
1             Output interval
F             Weather choice
prairie.wth
   1  100 OMAD FYM
   1  105 CULT PLOW
   1  120 CULT DISK
   1  125 CROP OLDMZ
   1  125 PLTM
   1  160 CULT ROW
   1  270 HARV GRAIN
   1  270 LAST
   2  105 CULT PLOW
   2  120 CULT DISK
   2  125 CROP OLDMZ
   2  125 PLTM
   2  160 CULT ROW
   2  260 HARV GRAIN
   2  260 LAST
   2  265 CULT DISK
   2  270 CROP WHEAT
   2  270 PLTM
   3  190 HARV STRAW      # half the straw goes for bedding
   3  190 LAST
   3  220 CULT PLOW
   3  235 CROP ALF
   3  235 PLTM
   4  160 HARV HAY
   4  220 HARV HAY
   4  300 SENM
   5  160 HARV HAY
   5  220 HARV HAY
   5  300 SENM
   6  160 HARV HAY
   6  220 HARV HAY
   6  300 SENM
   6  330 LAST
-999 -999 X
2             Block # continuous maize with the first fertiliser
1976          Last year
1             Repeats # years
1953          Output starting year
12            Output month
1             Output interval
C             Weather choice
   1  105 CULT PLOW
   1  120 CULT DISK
   1  125 CROP OLDMZ
   1  125 PLTM
   1  125 FERT N8
   1  160 CULT ROW
   1  270 HARV GRAIN
   1  270 LAST
-999 -999 X
3             Block # maize and soybean, tilled
2000          Last year
2             Repeats # years
1977          Output starting year
12            Output month
1             Output interval
C             Weather choice
   1  105 CULT PLOW
   1  120 CULT DISK
   1  125 CROP MAIZE
   1  125 PLTM
   1  125 FERT N15
   1  160 CULT ROW
   1  270 HARV GRAIN
   1  270 LAST
   2  125 CULT DISK
   2  135 CROP SOY
   2  135 PLTM
   2  270 HARV GRAIN
   2  270 LAST
-999 -999 X
