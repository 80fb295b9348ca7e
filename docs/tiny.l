%option nodefault
%x STRING
%%
if			return IF;
[a-z]+			return NAME;
[0-9]+(\.[0-9]+)?	return NUMBER;
[ \n]+			;
\"			BEGIN(STRING);
<STRING>[^"]+		return TEXT;
<STRING>\"		BEGIN(INITIAL);
