/* The tokens of C, before preprocessing. */
%option noyywrap stack
%x COMMENT DIRECTIVE

digit		[[:digit:]]
letter		[[:alpha:]_]
hex		[[:xdigit:]]
exponent	[eE][+-]?{digit}+
long		[lL]|ll|LL
suffix		[uU]{long}?|{long}[uU]?
escape		\\(.|\n)
prefix		u8|[uUL]

%%

<INITIAL,DIRECTIVE>{
	"/*"		yy_push_state(COMMENT);
	"//".*		/* to the end of the line */
	\\\n		;
	{prefix}?\"([^"\\\n]|{escape})*\"	return STRING;
}
<COMMENT>{
	"*/"		yy_pop_state();
	[^*]+|"*"
	<<EOF>>		{ BEGIN(INITIAL); yyterminate(); }
}

^[ \t]*#		{ BEGIN DIRECTIVE; return HASH; }
<DIRECTIVE>\n		BEGIN(0);
<DIRECTIVE>[^\n/"\\]+	|
<DIRECTIVE>.		return TEXT;

auto|extern|register|static|typedef		return STORAGE;
char|double|float|int|long|short|(un)?signed|void	return TYPE;
const|inline|restrict|volatile			return QUALIFIER;
enum|struct|union				return TAG;
(?x: break | case | continue | default | do | else | for
   | goto | if | return | sizeof | switch | while )	return KEYWORD;
{letter}({letter}|{digit})*/"("			return CALL;
{letter}({letter}|{digit})*			return NAME;

(0[xX]{hex}+|{digit}+){suffix}?			return INTEGER;
{digit}+{exponent}[fFlL]?			|
({digit}*\.{digit}+|{digit}+\.){exponent}?[fFlL]?	{
				/* a brace in a comment: } */
				return (REAL);
			}
{prefix}?'([^'\\\n]|{escape})+'			return CHARACTER;

"..."|"->"|"++"|"--"|"&&"|"||"|"<<"|">>"	return OPERATOR;
([-+*/%&|^<>=!]|"<<"|">>")=			return ASSIGN;
"{"|"<%"					return '{';
"}"|"%>"					{ return '}'; }
[[:punct:]]{-}["'\\#$@`_{}]			return yytext[0];
[[:space:]]{-}[\n]+|\n
