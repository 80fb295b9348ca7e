type lexresult = Tokens.token
fun eof () = Tokens.EOF (0, 0)
%%
%structure Tiger
%header (functor TigerLexFun (structure Tokens : Tiger_TOKENS));
%s COMMENT;
digit = [0-9];
name = [a-z] ([a-z] | {digit})*;
%%
<INITIAL>if		=> (Tokens.IF (yypos, yypos + 2));
<INITIAL>{name}		=> (Tokens.ID (yytext, yypos, yypos + size yytext));
<INITIAL>{digit}+	=> (NUM (valOf (Int.fromString yytext)));
<INITIAL>":=" | \059	=> (PUNCT);
<INITIAL>"(*"		=> (YYBEGIN COMMENT; continue ());
<COMMENT>"*)"		=> (YYBEGIN INITIAL; (* back ) *) lex ());
<COMMENT>.		=> (continue());
[\ \t\n]+		=> (continue());
"?"			=> (complain "(" ;
			    continue ());
"!"			=> (if loud then A else B);
