package markers

import (
	"testing"

	"github.com/imf-tev/imf-tev/imf"
)

var fps5994 = imf.Rate{Num: 60000, Den: 1001}

func withTimes(opt Options, times Times) Options {
	opt.Times = times
	return opt
}

func withCounting(opt Options, counting Counting) Options {
	opt.Counting = counting
	return opt
}

func withEnds(opt Options, ends Ends) Options {
	opt.Ends = ends
	return opt
}

func TestWhatTheTimesAre(t *testing.T) {
	tenHours, leadIn := composition(fps25, "10:00:00:00", 50), composition(fps25, "09:59:30:00", 50)
	runReads(t, CSV, []readCase{
		{name: "spaces", opt: tenHours, in: starts("10 00 05 12", "10-00-06-00", "10h00m07s01f"),
			want: events("137..137 A", "150..150 A", "176..176 A")},
		{name: "twelve hours", opt: tenHours, in: starts("10:00:05 AM"), want: events("125..125 A")},
		{name: "midnight on a clock", opt: at25, in: starts("12:00:05 AM"), want: events("125..125 A")},
		{name: "frames after a point", opt: tenHours, in: starts("10:00:05.12"), want: events("137..137 A")},
		{name: "digits under a heading", opt: tenHours, in: "TC In,Name\n10000512,A\n", want: events("137..137 A")},
		{name: "digits without their zeros", opt: withTimes(at25, TimesTimecode), in: starts("512", "11012"),
			want: events("137..137 A", "1762..1762 A")},
		{name: "some without frames", opt: tenHours, in: starts("10:00:05:12", "10:01:00"),
			err: "give option Times timecode if"},
		{name: "its remedy", opt: withTimes(tenHours, TimesTimecode), in: starts("10:00:05:12", "10:01:00"),
			want: events("137..137 A", "1500..1500 A")},
		{name: "a minute that drop-frame starts late", opt: composition(fps2997, "01:00:00;00", 50),
			in: starts("1:01:00"), want: events("1800..1800 A")},
		{name: "milliseconds after a colon", opt: withTimes(at25, TimesClock), in: starts("00:00:01:200"),
			want: events("30..30 A")},
		{name: "an option outranks a heading", opt: withTimes(at25, TimesSeconds), in: "Frame,Name\n2,A\n",
			want: events("50..50 A")},
		{name: "timecodes are no frames", opt: withTimes(at25, TimesFrames), in: starts("00:00:01:00"),
			err: "cannot be read as frames"},
		{name: "days with a comma", opt: tenHours, in: "In;Name\n0,416724537;A\n", want: events("125..125 A")},
		{name: "small seconds are no days", opt: at25, in: starts("0.52"), want: events("13..13 A"), notes: "assumed"},
		{name: "running times after a lead-in", opt: leadIn, in: starts("1:00"),
			want: events("1500..1500 A"), notes: "assumed"},
		{name: "from the programme", opt: withStart(withTimes(leadIn, TimesTimecode), "23:59:30:00"),
			in: starts("1:00"), want: events("2250..2250 A")},
		{name: "from the first frame", opt: withTimes(leadIn, TimesClock), in: starts("1:00"),
			want: events("1500..1500 A")},
		{name: "no start helps", opt: composition(fps25, "", 20), in: starts("01:30:12", "02:10:05"),
			err: "check the times"},
		{name: "lengths in frames", opt: Options{Rate: fps25, Columns: Columns{Duration: "2:frames"}},
			in: "In,Dur,Name\n00:00:01:00,2:12,A\n", want: events("25..87 A")},
		{name: "last frames out of order", opt: at25, in: "In,Out,Name\n10f,14f,B\n0f,9f,A\n",
			want: events("10..14 B", "0..9 A"), notes: "ends-short"},
		{name: "no such times", opt: withTimes(at25, "hours"), in: starts("1"), err: "no kind of times"},
	})
}

func TestWhatTheFileStates(t *testing.T) {
	ntsc, list := composition(fps2997, "00:00:00:00", 50), starts("00:10:00:00")
	dropFrame, nonDrop := events("17982..17982 A"), events("18000..18000 A")
	runReads(t, CSV, []readCase{
		{name: "a yes", in: "29.97 fps\nDrop frame,Yes\n" + list, want: dropFrame},
		{name: "a no", in: "29.97 fps\nDrop frame,No\n" + list, want: nonDrop},
		{name: "fields", in: "Format,1080i 59.94 DF\n" + list, rate: fps2997, want: dropFrame},
		{name: "before the word", opt: Options{Rate: fps2997}, in: "DF timecode\n" + list, want: dropFrame},
		{name: "in brackets", opt: Options{Rate: fps2997}, in: "In [DF],Name\n00:10:00:00,A\n",
			want: dropFrame, notes: columnsFound},
		{name: "in German", in: "Bildrate,25\n" + list, want: events("15000..15000 A")},
		{name: "in French", in: "24 i/s\n" + list, want: events("14400..14400 A")},
		{name: "only a rate", in: "Rate,24p\n" + list, want: events("14400..14400 A")},
		{name: "a standard", in: "1080i50\n" + list, want: events("15000..15000 A")},
		{name: "a format", opt: ntsc, in: "In,Name,Format\n00:10:00:00,A,25 fps\n", err: "names the rate 25"},
		{name: "a column of two rates", in: "In,Name,FPS\n00:00:01:00,A,25\n00:00:02:00,B,30\n",
			want: events("25..25 A +FPS=25", "50..50 B +FPS=30"), notes: "assumed"},
		{name: "an end against its duration", opt: at25, in: "SOM,EOM,Length,Name\n00:00:01:00,00:00:02:02,25f,A\n",
			want: events("25..50 A +EOM=00:00:02:02"), notes: "end-differs"},
		{name: "initials", opt: ntsc, in: "Operator,DF\n" + list, want: nonDrop},
		{name: "a fault", opt: ntsc, in: "Dropped frames and drop frames\n" + list, want: nonDrop},
		{name: "a column", in: "In,Name,Time Format\n00:10:00:00,A,29.97 fps drop\n",
			want: events("17982..17982 A +Time Format=29.97 fps drop")},
		{name: "an option outranks it", opt: withCounting(ntsc, NonDropFrame), in: "29.97 DF\n" + list, want: nonDrop},
		{name: "against its marks", opt: Options{Rate: fps2997}, in: "29.97 NDF\n" + starts("00:10:00;00"),
			want: dropFrame, notes: "timeline-differs"},
		{name: "half the rate", opt: composition(fps5994, "", 50), in: "30 fps\n" + starts("00:00:01:12"),
			want: events("84..84 A")},
		{name: "two rates", in: "24 fps master\n25 fps copy\n" + list, err: "names the rates 24 and 25"},
		{name: "a start", opt: at25, in: "Start TC,10:00:00:00\n" + starts("10:00:05:00"), want: events("125..125 A")},
		{name: "a start in another hour", opt: composition(fps25, "", 50),
			in: "Start TC,10:00:00:00\n" + starts("10:00:05:00"), want: events("125..125 A")},
		{name: "a start that is near", opt: composition(fps25, "09:59:30:00", 50),
			in: "Start TC,10:00:00:00\n" + starts("10:00:05:00"), want: events("875..875 A"), notes: "assumed"},
		{name: "ends", opt: at25, in: "Out points are inclusive\nIn,Out,Name\n1f,1f,A\n5f,,B\n",
			want: events("1..2 A", "5..5 B")},
		{name: "ends by durations", opt: at25, in: "In,Out,Dur,Name\n00:00:01:00,00:00:01:24,00:00:01:00,A\n",
			want: events("25..50 A")},
		{name: "an option outranks the ends", opt: withEnds(at25, EndsExclusive),
			in: "First Frame,Last Frame,Name\n0,24,A\n", want: events("0..24 A")},
		{name: "inclusive clock times", opt: withEnds(at25, EndsInclusive), in: "In,Out,Name\n0:00,0:01,A\n",
			want: events("0..26 A")},
	})
}

func TestWordsForTheKindOfEnd(t *testing.T) {
	inclusive, exclusive := events("25..51 A"), events("25..50 A")
	titled := func(title string) string { return sheetOf(title, "In,Out,Name", "@1,@2,A") }
	headed := func(end string) string { return sheetOf("Start,"+end+",Name", "@1,@2,A") }
	runSheets(t, []sheetCase{
		{"non-inclusive", titled("Out points are non-inclusive"), exclusive, ""},
		{"non-inclusive first", titled("Non-inclusive out points"), exclusive, ""},
		{"not exclusive", titled("Out points are not exclusive"), inclusive, ""},
		{"inclusive first", titled("Inclusive out points"), inclusive, ""},
		{"in and out differ", titled("In inclusive Out exclusive"), exclusive, ""},
		{"headed non-inclusive", headed("End (non-inclusive)"), exclusive, columnsFound},
		{"headed not included", headed("End (not included)"), exclusive, columnsFound},
		{"headed in French", headed("Fin non incluse"), exclusive, columnsFound},
		{"headed in German", headed("Ende (nicht inkl.)"), exclusive, columnsFound},
		{"headed not exclusive", headed("End (not exclusive)"), inclusive, columnsFound},
		{"headed not excluded", headed("Out (not excluded)"), inclusive, columnsFound},
		{"headed included", headed("End (included)"), inclusive, columnsFound},
		{"the frame included", headed("Out (frame included)"), inclusive, columnsFound},
		{"something else included", headed("End (handles included)"), exclusive, columnsFound},
		{"headed in Portuguese", headed("Término incluido"), inclusive, columnsFound},
	})
}

// Editors' lists take the same path as sheets.
func TestCountingOfEditorsLists(t *testing.T) {
	opt := withCounting(composition(fps2997, "01:00:00;00", 50), DropFrame)
	runReads(t, EDL, []readCase{
		{name: "edl", opt: opt, in: "FCM: NON-DROP FRAME\n* LOC: 01:10:00:00 RED A\n",
			want: events("17982..17982 A colour=red")},
		{name: "avid", format: Avid, opt: opt, in: "Ed\t01:10:00:00\tV1\tred\tA\t2\n",
			want: events("17982..17984 A colour=red +User=Ed +Track=V1")},
		{name: "premiere", format: Premiere, opt: opt,
			in:   premiereHeadings + "\nA\t\t01:10:00:00\t01:20:00:00\t00:10:00:00\tComment\t\n",
			want: events("17982..35964 A kind=comment")},
	})
}
