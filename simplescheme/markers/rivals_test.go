package markers

import (
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/internal/testkit"
)

func TestRivalsNameTheTimeline(t *testing.T) {
	for _, c := range []struct {
		opt      Options
		in, want string
	}{
		{
			composition(fps2997, "00:00:00;00", 20), "Start,Name\n00:10:00:00,A\n",
			"since picture file a.mxf is;",
		},
		{
			composition(fps25, "00:00:00:00", 1), "Start,End,Name\n00:00:10:05,00:00:59:24,A\n",
			"since one is picture file a.mxf's last frame;",
		},
		{
			withStart(composition(fps25, "01:00:00:00", 120), "01:00:00:00"), "Start,Name\n1:00:05.520,A\n",
			"since they fit picture file a.mxf so too;",
		},
	} {
		c.opt.TimelineName = "picture file a.mxf"
		env, found := testkit.Env("")
		if _, err := Read(inMemory(c.in), CSV, c.opt, env); err != nil {
			t.Fatal(err)
		}
		if len(*found) != 1 || !strings.Contains((*found)[0].Message, c.want) {
			t.Errorf("got %v, want %q", *found, c.want)
		}
	}
}
