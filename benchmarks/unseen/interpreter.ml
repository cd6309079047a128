type expr = Number of int | Name of string | Binary of string * expr * expr
type command = Assign of string * expr | Seq of command * command | If of expr * command * command | While of expr * command
let rec get (name : string) = function [] -> 0 | (k, v) :: rest -> if k = name then v else get name rest
let rec set (name : string) v = function
  | [] -> [ (name, v) ]
  | e :: rest -> if fst e = name then (name, v) :: rest else e :: set name v rest
let rec eval s = function
  | Number n -> n
  | Name name -> get name s
  | Binary (op, a, b) ->
    let x = eval s a in
    let y = eval s b in
    if op = "+" then x + y else if op = "*" then x * y else if op = "/" then x / y else x mod y
let rec run c s = match c with
  | Assign (name, e) -> set name (eval s e) s
  | Seq (a, b) -> run b (run a s)
  | If (e, a, b) -> if eval s e <> 0 then run a s else run b s
  | While (e, body) -> if eval s e <> 0 then run c (run body s) else s
let plus name k = Binary ("+", Name name, Number k)
let step =
  If (Binary ("%", Name "value", Number 2),
      Assign ("value", Binary ("+", Binary ("*", Name "value", Number 3), Number 1)),
      Assign ("value", Binary ("/", Name "value", Number 2)))
let orbit = While (plus "value" (-1), Seq (step, Assign ("steps", plus "steps" 1)))
let program = While (Name "start", Seq (Assign ("value", Name "start"), Seq (orbit, Assign ("start", plus "start" (-1)))))
let () = Printf.printf "%d\n" (get "steps" (run program [ ("start", int_of_string Sys.argv.(1)) ]))
