package simplescheme

import (
	"slices"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/testkit"
)

func TestRescale(t *testing.T) {
	rounded, widened := []string{rule.CountsRounded.Code}, []string{rule.CountsRounded.Code, rule.EventsWidened.Code}
	for _, c := range []struct {
		from, to   string
		start, end string
		want       [2]string
		notes      []string
	}{
		{"25", "50", "-3", "4", [2]string{"-6", "8"}, nil},
		{"25", "50/2", "1", "", [2]string{"1", ""}, nil},
		{"48000", "24000/1001", "", "2002", [2]string{"", "1"}, nil},
		{"50", "25", "-3", "3", [2]string{"-1", "2"}, rounded},
		{"1000", "25", "70", "70", [2]string{"2", "2"}, rounded},
		{"1000", "25", "70", "75", [2]string{"1", "2"}, widened},
		{"1000", "25", "-10", "-5", [2]string{"-1", "0"}, widened},
		{"1", "1000", "9223372036854775807", "", [2]string{"9223372036854775807000", ""}, nil},
		{"10", "1", "-100000000000000000005", "92233720368547758070",
			[2]string{"-10000000000000000000", "9223372036854775807"}, rounded},
		{"10", "1", "92233720368547758071", "92233720368547758072",
			[2]string{"9223372036854775807", "9223372036854775808"}, widened},
	} {
		var e Event
		e.Start.UnmarshalText([]byte(c.start))
		e.End.UnmarshalText([]byte(c.end))
		doc := documentOf(e, e)
		doc.EditRate, _ = imf.ParseRate(c.from)
		to, _ := imf.ParseRate(c.to)
		env, notes := testkit.Env("")
		out := Rescale(doc, to, env)
		out.Collect()
		events, err := out.Collect()
		testkit.NoError(t, err)
		got := [2]string{events[0].Start.String(), events[0].End.String()}
		if got != c.want || out.EditRate != to || !slices.Equal(notes.Codes(), c.notes) || len(*notes) != len(c.notes) {
			t.Errorf("%+v: got %v and %v", c, got, *notes)
		}
	}
}

func TestRescaleWithoutRate(t *testing.T) {
	doc := documentOf(Event{Start: At(1)})
	if got := Rescale(doc, imf.Rate{}, imf.Env{}).EditRate; got != doc.EditRate {
		t.Errorf("to the zero rate: got %v", got)
	}
	doc.EditRate = imf.Rate{}
	if _, err := Rescale(doc, imf.Rate{Num: 25, Den: 1}, imf.Env{}).Collect(); err == nil {
		t.Error("a document without a rate is rescaled")
	}
}
