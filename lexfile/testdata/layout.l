%{
/* Odd but legal layout. Only a line that starts with it ends at %} */
static const char *closer = "%}";
%};
%x S T
D[[:Digit:]]
%%
	int local;
a	return A;
  b	|
  {D}	return B;
  c	BEGIN S;
  <S>
{
;	BEGIN T;
}
<T>{ // a comment
d	return D;
}
<T>
e	return E;
<T>{f	return F;
}
<T>;	BEGIN 0;
<<eof>>	yyterminate();
