package markers

import (
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
)

func starts(times ...string) string { return "Start,Name\n" + strings.Join(times, ",A\n") + ",A\n" }

func TestTime(t *testing.T) {
	ntsc := Options{Rate: fps2997}
	halfBase := composition(imf.Rate{Num: 60000, Den: 1001}, "", 10)
	halfBase.Timeline.Start = composition(fps2997, "01:00:00;00", 0).Timeline.Start
	runReads(t, CSV, []readCase{
		{name: "timecode without a rate", in: starts("01:00:00:00"),
			err: "needs a frame rate, and the file states none; give it with option Rate"},
		{name: "frames without a rate", in: starts("10f"), err: "give it with option Rate"},
		{name: "composition", opt: composition(fps25, "10:00:00:00", 3), in: starts("10:00:02:05", "09:59:50:00"),
			rate: fps25, want: events("55..55 A", "-250..-250 A")},
		{name: "bad start", opt: withStart(at25, "noon"), in: starts("01:00:00:00"),
			err: `that was given: "noon" is not a timecode`},
		{name: "midnight", opt: withStart(at25, "23:59:59:00"), in: starts("00:00:01:00"), want: events("50..50 A")},
		{name: "other rate", opt: withRate(composition(fps2398, "01:00:00:00", 10), fps25), in: starts("01:00:01:24"),
			rate: fps25, want: events("49..49 A"), notes: "timeline-differs"},
		{name: "start between frames", opt: withRate(composition(fps24, "01:00:00:01", 10), fps25),
			in: starts("01:00:01:00"), err: "no timecode at the rate 25/1"},
		{name: "labels at half the rate", opt: halfBase, in: starts("01:00:01;05"), want: events("70..70 A")},
		{name: "mixed", opt: at25, in: starts("00:00:01:00", "00:00:02"),
			err: "list:3: the list mixes timecodes with other times (compare line 2)"},

		{name: "non-drop at 29.97", opt: ntsc, in: starts("00:59:58:17"), want: events("107957..107957 A")},
		{name: "drop-frame", opt: ntsc, in: starts("01:00:02;05"), want: events("107957..107957 A")},
		{name: "drop-frame start", opt: composition(fps2997, "01:00:00;00", 20), in: starts("01:10:00;00"),
			want: events("17982..17982 A")},
		{name: "dropped label", opt: ntsc, in: starts("00:01:00;00"), err: "skips this label"},
		{name: "drop-frame at 25", opt: at25, in: starts("00:01:00;05"), err: "no drop-frame counting at base 25"},
		{name: "both countings", opt: ntsc, in: starts("00:00:01;00", "00:00:02:00"),
			err: "mixes drop-frame and non-drop"},
		{name: "other counting from zero", opt: composition(fps2997, "00:00:00;00", 20), in: starts("00:10:00:00"),
			want: events("18000..18000 A"), notes: "timeline-differs"},
		{name: "non-drop list", opt: composition(fps2997, "01:00:00;00", 20), in: starts("01:10:00:00"),
			err: "give option DropFrame if they count as the start does, or give option NonDropFrame"},
		{name: "drop-frame list", opt: composition(fps2997, "01:00:00:00", 20), in: starts("01:10:00;00"),
			err: "give option DropFrame if the list was counted"},
		{name: "its remedy", opt: withStart(composition(fps2997, "01:00:00:00", 20), "01:00:00;00"),
			in: starts("01:10:00;00"), want: events("17982..17982 A")},

		{name: "an hour late", opt: composition(fps25, "", 3), in: starts("01:00:00:00", "01:02:00:00"),
			err: "list: the markers run from 01:00:00:00 to 01:02:00:00, but the composition starts at 00:00:00:00 and lasts 00:03:00; if the list counts from another hour, give option Start 01:00:00:00"},
		{name: "ten hours early", opt: composition(fps25, "10:00:00:00", 3), in: starts("00:00:10:00"),
			err: "option Start 00:00:00:00"},
		{name: "an hour late in a feature", opt: composition(fps25, "00:00:00:00", 100),
			in: starts("01:00:00:00", "02:30:00:00"), err: "give option Start 01:00:00:00"},
		{name: "the latest hour that fits", opt: composition(fps25, "00:00:00:00", 150),
			in: starts("10:00:00:00", "10:20:00:00"), err: "give option Start 10:00:00:00"},
		{name: "the same lead-in", opt: composition(fps25, "00:59:30:00", 3), in: starts("10:00:00:00"),
			err: "give option Start 09:59:30:00"},
		{name: "no lead-in", opt: composition(fps25, "00:59:30:00", 3), in: starts("00:00:10:00"),
			err: "option Start 00:00:00:00"},
		{name: "an hour late in drop-frame", opt: composition(fps2997, "00:00:00;00", 3), in: starts("01:00:10;00"),
			err: `give option Start "01:00:00;00"`},
		{name: "an hour early in other counting", opt: composition(fps2997, "01:00:00:00", 3),
			in:  starts("00:00:10;00"),
			err: `starts at 01:00:00:00 and lasts 00:02:59; if the list counts from another hour, give option Start "00:00:00;00"`},
		{name: "length not known", opt: composition(fps25, "01:00:00:00", 0), in: starts("00:00:10:00"),
			err: "option Start 00:00:00:00"},
		{name: "a start is believed", opt: withStart(composition(fps25, "", 3), "00:00:00:00"),
			in: starts("01:00:00:00"), want: events("90000..90000 A")},
		{name: "bars", opt: composition(fps25, "01:00:00:00", 150), in: starts("00:58:00:00", "01:00:00:00"),
			want: events("-3000..-3000 A", "0..0 A")},
		{name: "wholly in the second hour", opt: composition(fps25, "00:00:00:00", 150),
			in:   starts("01:00:00:00", "01:20:00:00"),
			want: events("90000..90000 A", "120000..120000 A"), notes: "assumed"},
		{name: "a clock in the second hour", opt: composition(fps25, "10:00:00:00", 150), in: starts("1:00:01"),
			want: events("90025..90025 A"), notes: "assumed"},
		{name: "late in a film from ten hours", opt: composition(fps25, "10:00:00:00", 150), in: starts("11:00:00:00"),
			want: events("90000..90000 A")},
		{name: "one stray", opt: composition(fps25, "", 3), in: starts("00:00:01:00", "01:00:00:00", "01:00:01:00"),
			want: events("25..25 A", "90000..90000 A", "90025..90025 A")},

		{name: "clock ignores the composition's start", opt: composition(fps2398, "01:00:00:00", 3),
			in: starts("0:01:00.060"), want: events("1440..1440 A")},
		{name: "nearest frame", opt: at25, in: starts("0:01.019", "0:01.020"),
			want: events("25..25 A", "26..26 A"), notes: "rounded"},
		{name: "a range stays one", opt: at25, in: "Start,End,Name\n1.001s,1.002s,A\n",
			want: events("25..26 A"), notes: "rounded"},
		{name: "rounded once", opt: at25, in: "Start,Duration,Name\n1.015s,1.015s,A\n",
			want: events("25..51 A"), notes: "rounded"},
		{name: "clock ten hours late", opt: composition(fps25, "10:00:00:00", 3), in: starts("10:00:05.000"),
			err: "give option Start 10:00:00:00"},
		{name: "clock from a start", opt: withStart(composition(fps25, "10:00:00:00", 3), "10:00:00:00"),
			in: starts("10:00:05.000"), want: events("125..125 A")},
		{name: "clock before a start", opt: withStart(at25, "01:00:00:00"), in: starts("0:05", "1:00:05"),
			want: events("125..125 A", "90125..90125 A")},
		{name: "clock and a lead-in", opt: withStart(at25, "00:00:30:00"), in: starts("0:45"),
			want: events("1125..1125 A")},
		{name: "frames an hour late", opt: composition(fps2997, "01:00:00;00", 3), in: starts("107900f"),
			err: `give option Start "01:00:00;00"`},
		{name: "frames from a start", opt: withStart(ntsc, "01:00:00;00"), in: starts("107900f"),
			want: events("8..8 A"), notes: "assumed"},
		{name: "sixty seconds", in: starts("0:60"), err: "run from 00 to 59"},
		{name: "centuries", in: starts("99999999999s"), err: "too large"},
	})
}
