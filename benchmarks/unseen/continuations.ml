type regex = Symbol of int | Then of regex * regex | Or of regex * regex | Star of regex
let rec matches r w ok retry = match r with
  | Symbol c -> (match w with [] -> retry () | d :: rest -> if c = d then ok rest retry else retry ())
  | Then (a, b) -> matches a w (fun rest again -> matches b rest ok again) retry
  | Or (a, b) -> matches a w ok (fun () -> matches b w ok retry)
  | Star a -> matches a w (fun rest again -> matches r rest ok again) (fun () -> ok w retry)
let any = Or (Symbol 0, Symbol 1)
let rec any_of k = if k = 1 then any else Then (any, any_of (k - 1))
let pattern = Then (Star any, Then (Symbol 1, Then (Star (Or (Symbol 0, Then (Symbol 1, Symbol 1))), any_of 3)))
let rec count n w k =
  if n = 0 then matches pattern w (fun rest again -> match rest with [] -> k 1 | _ -> again ()) (fun () -> k 0)
  else count (n - 1) (0 :: w) (fun a -> count (n - 1) (1 :: w) (fun b -> k (a + b)))
let () = Printf.printf "%d\n" (count (int_of_string Sys.argv.(1)) [] (fun total -> total))
