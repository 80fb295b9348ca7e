/* Fatal errors, in a rule and at the end of input. */
%{
#include <err.h>
#include <error.h>
#include <sysexits.h>
#define BAD 2
#define GIVE_UP(why) do { fputs(why, stderr); exit(BAD); } while (0)
static void complain(const char *message);
%}
%x PAREN BRACKET BRACE ANGLE QUOTE
%%
[a-z]+		return WORD;
" "		;
"!"		errx(1, "no shouting");
"?"		{ BEGIN(PAREN); (void) err(EX_DATAERR, "%s", yytext); return NEVER; }
"#"		error(EXIT_FAILURE, 0, "no hash");
"$"		GIVE_UP("no money\n");
"%"		complain("no share");
"&"		if (yyleng > 1) exit(1); else if (yyleng) { exit(2); } else abort();
"("		BEGIN(PAREN);
"["		BEGIN(BRACKET);
"{"		BEGIN(BRACE);
"<"		BEGIN(ANGLE);
"'"		yybegin(QUOTE);
<PAREN><<EOF>>		{ exit(1); }
<BRACKET><<EOF>>	YY_FATAL_ERROR("no ] closes this");
<BRACE><<EOF>>		{ BEGIN(INITIAL); complain("no } closes this"); }
<ANGLE><<EOF>>		exit(EXIT_SUCCESS);
<QUOTE><<EOF>>		yyerror("no ' closes this");
%%
static void complain(const char *message) {
	if (yyleng)
		errx(1, "%s at %s", message, yytext);
	else
		errx(1, "%s at the end", message);
}
