package markers

import (
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
)

// notes counts what happens to many markers, so that each is reported once.
type notes struct {
	rule.Tally
	file string
}

// count adds one to the total of what, which is a plural such as "rows left out".
func (ns *notes) count(r *rule.Rule, line int, what string) {
	ns.Total(r, imf.Place{File: ns.file, Line: line}, what)
}

// once notes something about the whole list.
func (ns *notes) once(r *rule.Rule, what string) {
	ns.CountAs(what, r.At(imf.Place{File: ns.file}, "%s", what))
}

// advise is [notes.once] with advice that suits this list.
func (ns *notes) advise(r *rule.Rule, what, advice string) {
	f := r.At(imf.Place{File: ns.file}, "%s", what)
	f.Advice = advice
	ns.CountAs(what, f)
}
