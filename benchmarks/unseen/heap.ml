type heap = Empty | Node of int * (int * int) * heap * heap
let rank = function Empty -> 0 | Node (r, _, _, _) -> r
let node e a b = if rank a >= rank b then Node (rank b + 1, e, a, b) else Node (rank a + 1, e, b, a)
let rec meld a b = match a, b with
  | Empty, _ -> b
  | _, Empty -> a
  | Node (_, x, l, r), Node (_, y, m, s) -> if fst x <= fst y then node x l (meld r b) else node y m (meld a s)
let push e h = meld (Node (1, e, Empty, Empty)) h
let next seed = seed * 48271 mod 2147483647
let rec fill n seed h = if n = 0 then h else fill (n - 1) (next seed) (push (seed mod 100000, seed) h)
let rec run n = function
  | Empty -> 0
  | Node (_, (time, seed), l, r) -> if n = 0 then time else run (n - 1) (push (time + (seed mod 100000), next seed) (meld l r))
let n = int_of_string Sys.argv.(1)
let () = Printf.printf "%d\n" (run n (fill (n / 50) 1 Empty))
