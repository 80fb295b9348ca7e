%{
package main
%}

%union {
	value int
}

%token <value> NUMBER
%type <value> expression
%left '+' '-'
%left '*'

%%

input: expression { yylex.(*adapter).result = $1 }

expression:
	NUMBER
|	expression '+' expression { $$ = $1 + $3 }
|	expression '-' expression { $$ = $1 - $3 }
|	expression '*' expression { $$ = $1 * $3 }
|	'(' expression ')'        { $$ = $2 }
