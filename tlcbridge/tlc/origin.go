package tlc

import (
	"cmp"
	"fmt"
	"strings"
)

const minutesPerDay = 24 * 60

// withOrigin gives an item's value, and the time zone, scale and calendar that it
// states: "12:00:00:00 (zone CET UTC+01:00)".
func withOrigin(item Item) string {
	value := item.String()
	v := intervalOf(knownPart(item))
	if v == nil {
		return value
	}
	var parts []string
	if zone := v.TimeZone; zone != nil && isStated(zone.Tag) {
		parts = append(parts, zone.describe())
		t, isTimecode := knownPart(item).(timecodeItem)
		if isTimecode && zone.Offset != nil && t.Timecode().Base > 0 {
			value = localTime(t, *zone.Offset)
		}
	}
	if scale := v.TimeScale; scale != nil && isStated(scale.Tag) {
		offsets := offsetText(scale.Offset, "edit units") + offsetText(scale.LeapSeconds, "s")
		parts = append(parts, "scale "+scale.Tag+offsets)
	}
	if calendar := v.Calendar; calendar != nil && isStated(calendar.Tag) {
		parts = append(parts, "calendar "+calendar.Tag+offsetText(calendar.Offset, "days"))
	}
	if parts == nil {
		return value
	}
	return value + " (" + strings.Join(parts, ", ") + ")"
}

func isStated(tag string) bool { return tag != "" && tag != tagUnknown && tag != tagNone }

func offsetText[T int8 | int32 | int64](n *T, unit string) string {
	if valueOf(n) == 0 {
		return ""
	}
	return fmt.Sprintf(" %+d %s", *n, unit)
}

// localTime adds a zone's offset to a timecode, which is stored without it
// (4.16.2). Only hours and minutes change, as drop-frame minutes differ in length.
func localTime(t timecodeItem, offset int32) string {
	hours, minutes, _, _ := t.Timecode().Clock()
	local := (hours*60 + minutes + int64(offset)%minutesPerDay + minutesPerDay) % minutesPerDay
	return fmt.Sprintf("%02d:%02d", local/60, local%60) + t.Timecode().String()[len("00:00"):]
}

func (z *TimeZone) describe() string {
	upstream := cmp.Or(z.Upstream, "UTC")
	switch {
	case z.Tag == upstream && valueOf(z.Offset) == 0:
		return "zone " + z.Tag
	case z.Offset == nil:
		return "zone " + z.Tag + " with no offset applied"
	}
	sign, minutes := "+", int64(*z.Offset)
	if minutes < 0 {
		sign, minutes = "-", -minutes
	}
	if !isStated(upstream) {
		upstream = ""
	}
	return fmt.Sprintf("zone %s %s%s%02d:%02d", z.Tag, upstream, sign, minutes/60, minutes%60)
}
