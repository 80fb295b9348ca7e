/* Checks that each line is a card number. */
digit	[0-9]
group	{digit}{4}
%%
^{group}([ -]?{group}){3}$	return VALID;
.*				return INVALID;
\n
