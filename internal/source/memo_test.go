package source

import (
	"testing"

	"github.com/imf-tev/imf-tev/imf"
)

func TestAMemoServesOnlyItsOwnFile(t *testing.T) {
	plain := imf.NewSource("a.mxf", []byte("content"))
	src := WithMemo(plain)
	*Kept[int](src) = 7
	start, renamed := src, src
	start.Size = 3
	renamed.Name = "b.mxf"
	for name, test := range map[string]struct {
		src  imf.Source
		want int
	}{
		"again":       {WithMemo(src), 7},
		"cancellable": {WithContext(t.Context(), src), 7},
		"no memo":     {plain, 0},
		"its start":   {start, 0},
		"renamed":     {renamed, 0},
	} {
		if got := *Kept[int](test.src); got != test.want {
			t.Errorf("%s: got %d, want %d", name, got, test.want)
		}
	}
}
