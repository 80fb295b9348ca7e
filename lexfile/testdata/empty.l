/* Empty heads before trailing context. */
%x LINE AT
%%
#			BEGIN(LINE);
<LINE>[^\n]*/\n		BEGIN(INITIAL);
@			BEGIN(AT);
<AT>""/[a-z]+		{ BEGIN(INITIAL); return NOTHING; }
<AT>[0-9]*/" "		{ BEGIN(INITIAL); return DIGITS; }
<AT>.			return OTHER;
[a-z]+			return WORD;
\n			return NEWLINE;
