/* Actions that go through macros. */
%{
#define TOK(x) return x
#define GO(state, kind) do { BEGIN(state); kind; } while (0)
#define PASTE(a, b) a ## b
#define INNER QUOTED
#define ONE 1
#define KEEP(n) \
	yyless(n);   /* a comment
	                on two lines */
#ifdef NEVER_DEFINED
#define WORD_ACTION puts(yytext); TOK(WORD)
#else
#define WORD_ACTION TOK(WORD)
#endif
#if 0
#define LEAVE abort()
#else
#define LEAVE BEGIN(INITIAL)
#endif
%}
%x QUOTED
%%
if		TOK(IF);
[0-9]+		{ PASTE(ret, urn) NUMBER; /* return NUMBER */ }
"--"		|	anything here is ignored
"?"		| /* and here */ too
"++"		{ TOK(yytext[0]); }
"<<"		GO(INNER, TOK(OPEN));
<QUOTED>">>"	LEAVE;
<QUOTED>.	TOK('q');
ab!		KEEP(ONE) TOK(FIRST_LETTER);
[a-z]+		WORD_ACTION;
