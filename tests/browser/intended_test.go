package browser

import (
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/view"
)

func TestIntendedIsShown(t *testing.T) {
	list := imf.NewSource("qc.csv", []byte("Start,Name,Kind,Intended\n0:01,Pause,silence,yes\n0:02,Gap,silence,no\n"))
	b := newTab(t)
	b.open(b.save(inputPage(t, list, view.Options{}, imf.Env{})))
	b.shows("#rows", "intended Pause")
	b.enter("/", "intended")
	b.shows("#count", "1 of 2 events")
	b.click("#rows tr")
	b.shows("#inspector", "silence · intended")
}
