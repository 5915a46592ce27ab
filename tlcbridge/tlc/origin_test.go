package tlc

import "testing"

func TestOriginIsShown(t *testing.T) {
	zone := func(tag string, minutes int32) Interval {
		return Interval{TimeZone: &TimeZone{Tag: tag, Offset: &minutes}}
	}
	eleven := func(v Interval) Item { return &BasicTimecode{Interval: v, Start: 11 * 60 * 60 * 25, Base: 25} }
	for want, item := range map[string]Item{
		"12:00:00:00 (zone CET UTC+01:00)":              eleven(zone("CET", 60)), // the example of 4.16.2
		"07:30:00:00 (zone NST UTC-03:30)":              eleven(zone("NST", -210)),
		"01:00:00:00 (zone LINT UTC+14:00)":             eleven(zone("LINT", 14*60)),
		"11:00:00:00 (zone UTC)":                        eleven(zone("UTC", 0)),
		"11:00:00:00 (zone CET with no offset applied)": eleven(Interval{TimeZone: &TimeZone{Tag: "CET"}}),
		"11:00:00:00": eleven(Interval{TimeZone: &TimeZone{Tag: "None"}, Calendar: &Calendar{}}),
		"11:00:00:00 (scale TAI +37 s, calendar Gregorian +19279 days)": eleven(Interval{
			TimeScale: &TimeScale{Tag: "TAI", LeapSeconds: new(int8(37))},
			Calendar:  &Calendar{Tag: "Gregorian", Offset: new(int32(19279))},
		}),
		"05:46:00;02 (zone NPT UTC+05:45)": &BasicTimecode{Interval: zone("NPT", 345), Start: 1800, Base: 30,
			Drop: true},
	} {
		if got := (&Label{Items: []Item{item}}).String(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
