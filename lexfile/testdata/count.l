/* Counts lines and characters. */
%{
int lines, characters;
%}
%%
\n	{ ++lines; ++characters; return LINE; }
.	{ ++characters; return CHARACTER; }
