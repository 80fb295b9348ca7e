package workload

import (
	"github.com/lexer/lexer"
	"github.com/lexer/lexer/internal/oracle"
)

// AddRule adds one of the oracle's rules, but for its switch, given the names of the states.
func AddRule(rules *lexer.Rules[int], kind int, r oracle.Rule, states []string) {
	rules.In(states[r.In[0]], states[r.In[len(r.In)-1]])
	pattern := r.Start + "(?:" + r.Head + ")"
	if r.Follow == "" {
		pattern += r.End
	}
	if r.Skip {
		rules.Skip(pattern)
	} else {
		rules.Token(kind, pattern)
	}
	if r.Follow != "" {
		rules.FollowedBy("(?:" + r.Follow + ")" + r.End)
	}
	if r.NotFollow != "" {
		rules.NotFollowedBy("[" + r.NotFollow + "]")
	}
	if r.Then != "" {
		rules.Then(r.Then)
	}
	if r.Commit {
		rules.Commit()
	}
	if r.Fold {
		rules.IgnoreCase()
	}
}
