matchproof search --rule karp-sipser --max-degree 3 --max-nodes 16 --out certificates/karp-sipser-d3
