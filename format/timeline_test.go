package format

import (
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/simplescheme/markers"
)

func TestTimelineForCountsAsTheListWasRead(t *testing.T) {
	opt := Options{Rate: imf.Rate{Num: 30000, Den: 1001}, Start: "01:00:00:00"}
	list := imf.NewSource("list.csv", []byte("Start,Name\n01:10:00;00,A\n"))
	doc := testkit.Must(Read(t.Context(), list, opt, imf.Env{}))
	for _, c := range []struct {
		from     string
		counting markers.Counting
		want     string
	}{
		{"csv", "", "01:00:00;00"},
		{"", markers.DropFrame, "01:00:00;00"},
		{"", "", "01:00:00:00"},
		{"xml", "", "01:00:00:00"},
	} {
		opt.From = c.from
		opt.Counting = c.counting
		timeline := testkit.Must(opt.TimelineFor(doc))
		if got := timeline.Start.String(); got != c.want {
			t.Errorf("%+v: the timeline starts at %s", c, got)
		}
	}
}
