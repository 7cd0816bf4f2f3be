program Towers(output);
{ Moves a tower of discs from one peg to another. }
const height = 3;
type peg = (left, middle, right);
var moves: integer;

procedure Move(discs: integer; source, spare, target: peg);
  function Number(p: peg): integer;
  begin Number := ord(p) + 1 end;
begin
  if discs > 0 then
  begin
    Move(discs - 1, source, target, spare);
    moves := moves + 1;
    writeln(Number(source):1, ' to ', Number(target):1);
    Move(discs - 1, spare, source, target)
  end
end;

begin
  moves := 0;
  Move(height, left, middle, right);
  writeln(moves:1, ' moves')
end.
