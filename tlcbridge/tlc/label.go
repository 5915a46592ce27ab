package tlc

import (
	"fmt"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/imf-tev/imf-tev/imf/timecode"
)

const (
	nanosPerSecond = 1_000_000_000
	ntpEpoch       = -2208988800  // 1900-01-01 in seconds since 1970
	lastDate       = 253402300799 // the last second of the year 9999
)

// String gives the label as people read it: its times, then the names of its
// sources. Identifiers stand in for names where there are none. A timecode is in
// its local time, and a time zone, scale or calendar follows in brackets.
func (l *Label) String() string {
	if l == nil {
		return ""
	}
	if len(l.Items) == 1 {
		return withOrigin(l.Items[0])
	}
	var times, names, identifiers []string
	for _, item := range l.Items {
		switch knownPart(item).(type) {
		case dynamicItem:
			times = append(times, withOrigin(item))
		case *SourceName:
			names = append(names, item.String())
		case *SourceIdentifier, *BasicUMID:
			identifiers = append(identifiers, item.String())
		}
	}
	if len(names) == 0 {
		names = identifiers
	}
	return strings.Join(append(times, names...), " ")
}

// String gives the name.
func (s *SourceName) String() string { return s.Name }

// String gives the identifier.
func (s *SourceIdentifier) String() string { return s.Identifier }

// String gives the UMID as a URN.
func (u *BasicUMID) String() string { return u.UMID.String() }

// String gives the count.
func (m *MediaCount) String() string { return strconv.FormatInt(m.Count, 10) }

// A timecodeItem is a BasicTimecode or a subclass of it.
type timecodeItem interface{ Timecode() timecode.Timecode }

// Timecode returns the label of the item's first frame.
func (t *BasicTimecode) Timecode() timecode.Timecode {
	return timecode.Timecode{Frames: t.Start, Base: int64(t.Base), Drop: t.Drop}
}

// String gives the timecode as stored, with no time zone applied.
func (t *BasicTimecode) String() string {
	if t.Base == 0 {
		return "frame " + strconv.FormatInt(t.Start, 10)
	}
	return t.Timecode().String()
}

// String gives the header, then feet and frames: "KU229611 7716+00". Where the
// gauge does not settle the frames in a foot it gives the frame number.
func (e *EdgeCode) String() string {
	var perNumber int64
	switch {
	case e.Film == Film35mm:
		perNumber = 16
	case e.Film == Film16mm && e.Format == EdgeKeycode: // a key number every half foot
		perNumber = 20
	case e.Film == Film16mm:
		perNumber = 40
	}
	header := strings.TrimRight(string(e.Header), "\x00 ")
	isUnprintable := func(r rune) bool { return !strconv.IsPrint(r) }
	if !utf8.ValidString(header) || strings.ContainsFunc(header, isUnprintable) {
		header = fmt.Sprintf("%x", e.Header)
	}
	if perNumber == 0 || e.Start < 0 {
		return strings.TrimSpace(fmt.Sprintf("%s frame %d", header, e.Start))
	}
	return strings.TrimSpace(fmt.Sprintf("%s %04d+%02d", header, e.Start/perNumber, e.Start%perNumber))
}

// String gives the date and time on the PTP scale, which has no leap seconds:
// "2022-10-14T15:29:30.356801000 TAI".
func (p *PTP) String() string {
	seconds, nanos := p.Time.Seconds, int64(p.Time.Nanoseconds)
	if seconds < 0 || seconds > lastDate || nanos >= nanosPerSecond {
		return fmt.Sprintf("%d s + %d ns TAI", seconds, nanos)
	}
	return time.Unix(seconds, nanos).UTC().Format("2006-01-02T15:04:05.000000000") + " TAI"
}

// String gives the date and time: "2022-10-14T15:28:53Z".
func (n *NTP) String() string {
	if n.Seconds < 0 || n.Seconds > lastDate-ntpEpoch {
		return fmt.Sprintf("%d s NTP", n.Seconds)
	}
	return time.Unix(n.Seconds+ntpEpoch, 0).UTC().Format(time.RFC3339)
}

// String gives the value of Base, or else the name of the class.
func (u *Unknown) String() string {
	if u.Base != nil {
		return u.Base.String()
	}
	return u.Name
}
