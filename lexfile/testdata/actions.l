%option caseless
%s LOUD
start	^>
%%
again-		ECHO; yymore();
twice		ECHO; yyless(2);
glue-		yymore();
both		%{ yymore(); return BOTH; %}
tail[0-9]	{ yyless(yyleng - 1); return TAIL; }
<INITIAL>!	{ yyless(0); BEGIN(LOUD); return EMPTY; }
<LOUD>!+[a-z]*	{ BEGIN(INITIAL); ECHO; return SHOUT; }
{start}		return QUOTE;
(?-i:Q)\x41\101\0	return BYTES;
[a-z]+		{ return WORD; ECHO; }
" "		break; return NEVER;
<LOUD><<EOF>>	BEGIN(INITIAL);
