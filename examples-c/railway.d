c A small railway. An edge says: this departure waits for that one.
c Its cost is the minutes between them, and its time the number of trains on the way.
c The maximum ratio is the shortest period that a timetable can have.
p railway 5 9
a 1 2 38 1
a 2 1 41 1
a 2 3 52 1
a 3 4 27 0
a 4 2 66 2
a 4 5 19 1
a 5 4 23 1
a 5 1 74 1
a 3 1 95 2
