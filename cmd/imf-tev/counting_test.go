package main

import "testing"

// Ten minutes of drop-frame are 17,982 frames, which in non-drop-frame are 09:59:12.
func TestHowAStartWithColonsCounts(t *testing.T) {
	inScratch(t)
	save(t, "hour.csv", "Start,Name\n01:10:00;00,A\n")
	save(t, "zero.csv", "Start,Name\n00:10:00;00,A\n")
	must(t, "convert hour.csv --rate 29.97 --start 01:00:00;00 -o hour.xml")
	for input, want := range map[string]string{
		"hour.csv --rate 29.97 --start 01:00:00:00": "01:10:00;00", // as it was read
		"hour.xml": "01:10:00;00",
		"hour.xml --start 01:00:00:00 --drop-frame": "01:10:00;00",

		// Scripts of the first release get non-drop-frame timecodes in these ways.
		"hour.xml --start 01:00:00:00":              "01:09:59:12",
		"zero.csv --rate 29.97 --start 00:00:00:00": "00:09:59:12",
	} {
		for _, command := range []string{"events", "events --to edl", "convert --to csv"} {
			says(t, must(t, command+" "+input), want)
		}
	}
	tells(t, "events hour.csv --rate 29.97 --start 01:00:00:00 --at 01:10:00;00", exitDone, "17982 17982 marker-1")
	tells(t, "convert hour.csv --rate 29.97 --start 01:00:00:00 --to otio", exitDone, "107892")
}
