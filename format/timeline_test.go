package format

import (
	"testing"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/testkit"
	"github.com/imf-tev/imf-tev/simplescheme/markers"
)

func TestTimelineForCountsAsTheListWasRead(t *testing.T) {
	opt := Options{Rate: imf.Rate{Num: 30000, Den: 1001}, Start: "01:00:00:00", Counting: markers.DropFrame}
	list := imf.NewSource("list.csv", []byte("Start,Name\n01:10:00:00,A\n"))
	doc := testkit.Must(Read(t.Context(), list, opt, imf.Env{}))
	timeline := testkit.Must(opt.TimelineFor(doc))
	if got := timeline.Start.String(); got != "01:00:00;00" {
		t.Errorf("the timeline starts at %s", got)
	}
}
