{ An inner x hides the outer one. }
var Pos, Rate, x;
begin
  Rate := 2;
  Pos := Rate*60;
  x := 1;
  var x;
  BEGIN
    x := Pos + 5;
    write x
  END;
  write X
end.
