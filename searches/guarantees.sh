for rule in karp-sipser mds greedy min-greedy one-two-greedy min-min; do
  for degree in 3 4 5 6 7 8; do
    matchproof prove --rule $rule --max-degree $degree --out certificates/guarantees
  done
done
