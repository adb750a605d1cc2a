# Native mixed-grass prairie under stochastic weather.
# An event is: year of the rotation, month, name, option.
901           Starting year
1900          Last year
monthly.100   Site file name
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
MIXED         Initial crop
              Initial tree

Year Month Option
1             Block # prairie
1900          Last year
5             Repeats # years
901           Output starting year
12            Output month
600           Output interval
S             Weather choice
   1    1 CROP MIXED
   1    4 FRST
   1    6 GRAZ LIGHT
   1    7 GRAZ LIGHT
   1   10 SENM
   1   10 LAST
   2    4 FRST
   2    6 GRAZ LIGHT
   2    7 GRAZ LIGHT
   2   10 SENM
   2   10 LAST
   3    4 FRST
   3    6 GRAZ LIGHT
   3    7 GRAZ LIGHT
   3   10 SENM
   3   10 LAST
   4    4 FRST
   4    6 GRAZ LIGHT
   4    7 GRAZ LIGHT
   4   10 SENM
   4   10 LAST
   5    4 FRST
   5    4 FIRE COOL
   5    6 GRAZ LIGHT
   5    7 GRAZ LIGHT
   5   10 SENM
   5   10 LAST
-999 -999 X
