package markers

import (
	"cmp"
	"strconv"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
)

// notes counts what happens to many markers, so that each is reported once.
type notes []note

type note struct {
	rule   *rule.Rule
	what   string
	line   int    // of the first
	count  int    // 0 for a note about the whole list
	advice string // if not the rule's
}

// count notes one more of what, which is a plural such as "rows left out".
func (ns *notes) count(r *rule.Rule, line int, what string) {
	for i := range *ns {
		if n := &(*ns)[i]; n.what == what {
			n.count++
			return
		}
	}
	*ns = append(*ns, note{rule: r, what: what, line: line, count: 1})
}

// once notes something about the whole list.
func (ns *notes) once(r *rule.Rule, what string) {
	*ns = append(*ns, note{rule: r, what: what})
}

func (ns notes) report(file string, env imf.Env) {
	for _, n := range ns {
		at := imf.Place{File: file, Line: n.line}
		f := n.rule.At(at, "%s", n.what)
		if n.count > 0 {
			f.Message += ": " + strconv.Itoa(n.count)
		}
		f.Advice = cmp.Or(n.advice, f.Advice)
		env.Report(f)
	}
}
