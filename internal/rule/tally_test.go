package rule

import (
	"maps"
	"slices"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
)

func TestTallyReportsTheFirstOfEachKind(t *testing.T) {
	var tally, other Tally
	for line := 1; line <= 3; line++ {
		tally.Add(DocMended, imf.Place{Line: line}, "line %d", line)
		other.Add(DocMended, imf.Place{}, "later")
		other.Total(MarkersSkipped, imf.Place{}, "rows left out")
	}
	tally.CountAs("apart", DocMended.At(imf.Place{}, "alone"))
	tally.Merge(other)
	var got []string
	tally.Report(imf.Env{OnFinding: func(f imf.Finding) { got = append(got, f.Message) }})
	if want := []string{"line 1 (and 5 more like it)", "alone", "rows left out: 3"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestTallyAdmitsTwentyOfACode(t *testing.T) {
	var tally Tally
	for code, n := range map[string]int{"a": 20, "b": 23} {
		for i := range n {
			if got := tally.Admit(imf.Finding{Code: code}); got != (i < 20) {
				t.Errorf("finding %d of %s: admitted is %t", i+1, code, got)
			}
		}
	}
	if got := tally.Unlisted(); !maps.Equal(got, map[string]int64{"b": 3}) {
		t.Errorf("unlisted: %v", got)
	}
}
