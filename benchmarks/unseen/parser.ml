type result = Fail | Ok of int * int
let char c s i = if i < String.length s && Char.code s.[i] = c then Ok (c, i + 1) else Fail
let either p q s i = match p s i with Fail -> q s i | r -> r
let bind p k s i = match p s i with Fail -> Fail | Ok (v, j) -> k v s j
let return v _ i = Ok (v, i)
let rec digits s i = if i < String.length s && s.[i] >= '0' && s.[i] <= '9' then digits s (i + 1) else i
let number s i = let j = digits s i in if j = i then Fail else Ok (int_of_string (String.sub s i (j - i)), j)
let rec more p c f v s i =
  match bind (char c) (fun _ -> p) s i with Fail -> Ok (v, i) | Ok (w, j) -> more p c f (f v w mod 1000003) s j
let chain p c f = bind p (more p c f)
let rec sum s i = chain product 43 ( + ) s i
and product s i = chain atom 42 ( * ) s i
and atom s i = either number (bind (char 40) (fun _ -> bind sum (fun v -> bind (char 41) (fun _ -> return v)))) s i
let rec text depth seed =
  if depth = 0 then string_of_int (seed mod 1000)
  else "(" ^ text (depth - 1) (seed * 7 mod 10007) ^ (if seed mod 3 = 0 then "*" else "+") ^ text (depth - 1) (seed * 11 mod 10007) ^ ")"
let rec repeat n total = if n = 0 then total else repeat (n - 1) (total + match sum (text 10 n) 0 with Fail -> 0 | Ok (v, _) -> v)
let () = Printf.printf "%d\n" (repeat (int_of_string Sys.argv.(1)) 0)
