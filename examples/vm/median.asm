# The median of seven private numbers, by insertion sort.
input list 7
data next = &list   # points to the number being inserted
data hole = 0
data before = 0
data key = 0
data other = 0
data end = 0

    add end &list 6
insert:
    add next next 1
    load key next
    add hole next 0
shift:
    sub before hole 1
    load other before
    jlt other key place
    store hole other
    add hole before 0
    jlt &list hole shift
place:
    store hole key
    jlt next end insert

    add hole &list 3
    load key hole
    halt key
