type vector = { x : float; y : float; z : float }
type body = { mass : float; place : vector; speed : vector }
let plus a b = { x = a.x +. b.x; y = a.y +. b.y; z = a.z +. b.z }
let scale k a = { x = k *. a.x; y = k *. a.y; z = k *. a.z }
let dot a b = (a.x *. b.x) +. (a.y *. b.y) +. (a.z *. b.z)
let rec map f = function [] -> [] | b :: rest -> let c = f b in c :: map f rest
let rec total f bs sum = match bs with [] -> sum | b :: rest -> total f rest (plus sum (f b))
let origin = { x = 0.0; y = 0.0; z = 0.0 }
let pull on by =
  let d = plus by.place (scale (-1.0) on.place) in
  let square = dot d d +. 0.01 in
  scale (by.mass /. (square *. sqrt square)) d
let move all b =
  let speed = plus b.speed (scale 0.001 (total (fun by -> pull b by) all origin)) in
  { mass = b.mass; place = plus b.place (scale 0.001 speed); speed }
let rec run n bs = if n = 0 then bs else run (n - 1) (map (fun b -> move bs b) bs)
let rec start k =
  let r = float k in
  if k = 0 then []
  else { mass = r; place = { x = r; y = float (k * k mod 5); z = 1.0 /. r }; speed = { x = 0.0; y = 0.1 *. r; z = 0.0 } } :: start (k - 1)
let centre = total (fun b -> b.place) (run (int_of_string Sys.argv.(1)) (start 8)) origin
let () = Printf.printf "%d\n" (int_of_float (1000.0 *. sqrt (dot centre centre)))
