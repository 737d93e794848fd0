package market

import (
	"fmt"
	"slices"
)

// A Rule says how an agent votes between its edge in the current matching and
// a different edge in a rival. Under every rule an agent whose edge is
// unchanged abstains, and any edge beats being unmatched.
type Rule uint8

// The four rules. The zero value is Weak.
const (
	// Weak agents vote for the rival only when they strictly gain.
	Weak Rule = iota
	// Gamma agents vote for the rival only when they gain at least the
	// threshold of the new edge. No other rule reads the thresholds.
	Gamma
	// Super agents vote for the rival unless they strictly lose.
	Super
	// Classic agents abstain between equally good edges. Stability under this
	// rule is weak stability.
	Classic
)

var ruleNames = []string{"weak", "gamma", "super", "classic"}

// Rules returns the four rules.
func Rules() []Rule { return []Rule{Weak, Gamma, Super, Classic} }

// Validate reports a value that is none of the four rules.
func (r Rule) Validate() error {
	if r > Classic {
		return fmt.Errorf("unknown rule %d", r)
	}
	return nil
}

// String returns "weak", "gamma", "super" or "classic".
func (r Rule) String() string {
	if r > Classic {
		return fmt.Sprintf("Rule(%d)", uint8(r))
	}
	return ruleNames[r]
}

// MarshalText returns the rule's name.
func (r Rule) MarshalText() ([]byte, error) { return []byte(r.String()), r.Validate() }

// UnmarshalText sets r to the rule of that name.
func (r *Rule) UnmarshalText(name []byte) error {
	i := slices.Index(ruleNames, string(name))
	if i < 0 {
		return fmt.Errorf("unknown rule %q: use weak, gamma, super or classic", name)
	}
	*r = Rule(i)
	return nil
}
