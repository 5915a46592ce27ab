package imp

import (
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/testkit"
)

func TestReadingAllowsForTheEntryPoint(t *testing.T) { // the composition starts at 10:00:00:00, at 25
	list := imf.NewSource("list.csv", []byte("Name,Start\nDusk,10:00:30:00\n"))
	p := mustOpen(t, copySample(t), Options{})
	var first imf.Landing
	env := imf.Env{OnReading: func(r imf.Reading) { first = r.First }}
	requireLanding := func(command string, err error) {
		t.Helper()
		testkit.NoError(t, err)
		if first.Count != 500 || first.Label != "10:00:20:00" {
			t.Errorf("%s: the marker is said to land at %+v", command, first)
		}
		first = imf.Landing{}
	}
	_, err := p.Add(t.Context(), list, AddOptions{EntryPoint: "10s"}, Output{DryRun: true}, env)
	requireLanding("add", err)
	_, err = p.Mark(t.Context(), list, MarkOptions{EntryPoint: "10s"}, Output{DryRun: true}, env)
	requireLanding("mark", err)
}
