/* Macros that the default rules use. */
%{
#undef ECHO
#define ECHO return STRAY
#define yyterminate() do { BEGIN(DONE); return LAST; } while (0)
%}
%x QUOTE DONE
%%
[a-z]+		return WORD;
"'"		BEGIN(QUOTE);
<DONE><<EOF>>	return 0;
"-"		|
%%
