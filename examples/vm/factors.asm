# The product of two private numbers if both are above 1, and otherwise 0.
input p 1
input q 1
data n = 0

    jlt p 2 done
    jlt q 2 done
    mul n p q
done:
    halt n
