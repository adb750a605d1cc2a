# A clear-cut, regrowth and a thinning. Run it with -e spinup.
# An event is: year of the rotation, day of the year, name, option.
1941          Starting year
2012          Last year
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
1             Block # the year of the clear-cut
1941          Last year
1             Repeats # years
1941          Output starting year
12            Output month
1             Output interval
F             Weather choice
forest.wth
   1    1 TFST
   1  320 TREM CLEAR
   1  365 TLST
-999 -999 X
2             Block # regrowth
2000          Last year
1             Repeats # years
1942          Output starting year
12            Output month
1             Output interval
C             Weather choice
   1    1 TFST            # the trees may grow all year; weather times the leaves
   1  365 TLST
-999 -999 X
3             Block # thinned in the first winter of every twelve
2012          Last year
12            Repeats # years
2001          Output starting year
1             Output month
0.0833        Output interval
C             Weather choice
   1    1 TFST
   1   30 TREM THIN
   1  365 TLST
   2    1 TFST
   2  365 TLST
   3    1 TFST
   3  365 TLST
   4    1 TFST
   4  365 TLST
   5    1 TFST
   5  365 TLST
   6    1 TFST
   6  365 TLST
   7    1 TFST
   7  365 TLST
   8    1 TFST
   8  365 TLST
   9    1 TFST
   9  365 TLST
  10    1 TFST
  10  365 TLST
  11    1 TFST
  11  365 TLST
  12    1 TFST
  12  365 TLST
-999 -999 X
