# Old deciduous forest, undisturbed.
# An event is: year of the rotation, day of the year, name, option.
1821          Starting year
1940          Last year
forest.100    Site file name
0             Labeling type
-1            Labeling year
-1            Microcosm
-1            CO2 Systems
-1            pH effect
-1            Soil warming
0             N input scalar option
0             OMAD scalar option
0             Climate scalar option
2             Initial system
              Initial crop
OAK           Initial tree

Year Month Option
1             Block # old growth
1940          Last year
1             Repeats # years
1832          Output starting year
12            Output month
12            Output interval
F             Weather choice
forest.wth
   1    1 TFST            # the trees may grow all year; weather times the leaves
   1  365 TLST
-999 -999 X
