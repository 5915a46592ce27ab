package markers

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
)

var (
	// The first line may have the prefix that PowerShell gives it.
	logSignature = pattern(`(?m)^(?:\S+ : )?(?:\[info\] )?(?:ffmpeg version \S+ Copyright|Input #0, .*, from '` +
		`|\[\w*(?:black|silence|freeze)detect\S* @ ` +
		`|(?:lavfi\.(?:freezedetect\.)?)?(?:black|silence|freeze)_start(?:\.\d+)?[:=] ?-?\d)`)

	logValue    = pattern(`\b(black|silence|freeze)_(start|end|duration)(?:\.(\d{1,4}))?([:=]) *([^\s|]*)`)
	logFilter   = pattern(`\[[^\]\[]* @ \w+\] `)
	logChannel  = pattern(`channel: *(\d{1,4}) `)
	logFrame    = pattern(`\bframe:(\d{1,15}) +pts:`)
	logVersion  = pattern(`ffmpeg version n?(\d{1,3})\.`)
	logRate     = pattern(`Stream #\d+:\d+.*: Video: .*?, ([\d.]+) (?:fps|tbr)`)
	logDuration = pattern(`^\s*Duration: (\d+:\d\d:\d\d\.\d+)`)
	logSummary  = pattern(`(?:frame= *(\d{1,15}) .*)?Lsize=`)
)

func isFFmpegLog(head string) bool { return logSignature().MatchString(head) }

// An ffmpegLog gathers what FFmpeg's detection filters printed.
type ffmpegLog struct {
	*list
	found []detection
	open  map[detector]int // the indexes in found of those that have not ended
	frame int64            // the frame that metadata=print named last, or noFrame

	// What FFmpeg says of the run, where it does:
	version  int
	videoFPS imf.Rate
	duration moment
	frames   int64 // as its summary counts them
	finished bool  // its summary has been seen
	precise  bool  // its times have six decimals, and not six digits
}

const noFrame = -1

// A detector is one filter on one channel. It has one detection open at a time.
type detector struct {
	kind, filter string
	channel      int  // from 1, or 0 for all
	printed      bool // its lines are those of metadata=print
}

// A detection is one stretch of black, silence or frozen picture.
type detection struct {
	detector
	line         int
	start, end   logTime
	afterSummary bool // its end was printed after the summary of the run
}

func readFFmpegLog(l *list, content string) error {
	f := &ffmpegLog{list: l, open: map[detector]int{}, frame: noFrame}
	number := 0
	for line := range strings.Lines(plainSpaces(content)) {
		number++
		if err := f.readLine(number, line); err != nil {
			return l.at(number, err)
		}
	}
	if len(f.found) == 0 && !isFFmpegLog(content) {
		return l.errorf(0, "this is not a log of FFmpeg").
			Advise("keep what FFmpeg writes to standard error, with 2> FILE")
	}
	if f.videoFPS.Valid() {
		l.project = &project{rate: f.videoFPS}
	}
	l.stated.ends = statement[Ends]{EndsExclusive, "FFmpeg writes them so"}
	f.mergePrinted()
	slices.SortStableFunc(f.found, func(a, b detection) int { return cmp.Compare(a.start.nanos, b.start.nanos) })
	for _, d := range f.found {
		if err := l.add(f.mark(d)); err != nil {
			return err
		}
	}
	return nil
}

func (f *ffmpegLog) readLine(number int, line string) error {
	hasValues := strings.Contains(line, "_start") || strings.Contains(line, "_end")
	if !hasValues {
		f.readRunLine(line)
		return nil
	}
	// Without the filter's prefix, a value must begin its line: a file's name or
	// title may look like one.
	filter := logFilter().FindString(line)
	if filter == "" && !startsWithValue(line) {
		return nil
	}
	for _, found := range logValue().FindAllStringSubmatch(line, -1) {
		kind, part, channelNumber := found[1], found[2], found[3]
		sign, value := found[4], found[5]
		d := detector{kind: kind, filter: filter, printed: sign == "="}
		d.channel, _ = strconv.Atoi(channelNumber)
		if channel := logChannel().FindStringSubmatch(line[:min(len(line), maxPrefix)]); channel != nil {
			fromZero, _ := strconv.Atoi(channel[1])
			d.channel = fromZero + 1
		}
		if err := f.readValue(number, d, part, value); err != nil {
			return err
		}
	}
	return nil
}

// maxPrefix is longer than all that comes before the first value of a line.
const maxPrefix = 256

func startsWithValue(line string) bool {
	line = strings.TrimSpace(line)
	for _, prefix := range [...]string{"lavfi.", "channel:", kindBlack + "_", kindSilence + "_", kindFreeze + "_"} {
		if strings.HasPrefix(line, prefix) {
			return true
		}
	}
	return false
}

// readRunLine takes in a line that is not a detector's.
func (f *ffmpegLog) readRunLine(line string) {
	switch {
	case strings.Contains(line, " pts:"):
		if found := logFrame().FindStringSubmatch(line); found != nil {
			f.frame, _ = strconv.ParseInt(found[1], 10, 64)
		}
	case strings.Contains(line, "Lsize="):
		f.finished = true
		f.frames, _ = strconv.ParseInt(logSummary().FindStringSubmatch(line)[1], 10, 64)
	case strings.Contains(line, "Input #0"):
		f.finished = false // the logs of several runs may be joined
	case strings.Contains(line, "ffmpeg version"):
		if found := logVersion().FindStringSubmatch(line); found != nil {
			f.version, _ = strconv.Atoi(found[1])
		}
	case strings.Contains(line, "Duration:") && f.duration.notation == absent:
		if found := logDuration().FindStringSubmatch(line); found != nil {
			f.duration, _ = parseClock(found[1])
		}
	case strings.Contains(line, "Video:") && !f.videoFPS.Valid():
		if found := logRate().FindStringSubmatch(line); found != nil {
			f.setVideoRate(found[1])
		}
	}
}

// setVideoRate passes over a rate that is the average of a varying one.
func (f *ffmpegLog) setVideoRate(text string) {
	rate, err := imf.ParseRate(text)
	if err == nil && isFrameRate(rate) && rate.Compare(maxFrameRate) <= 0 {
		f.videoFPS = rate
	}
}

func (f *ffmpegLog) readValue(number int, d detector, part, text string) error {
	if part == "duration" {
		return nil
	}
	t, err := parseLogTime(text)
	if err != nil {
		return err
	}
	f.precise = f.precise || t.digits > oldDigits
	if d.printed && d.kind == kindBlack {
		t.frame = f.frame // a freeze is printed on the frame where it was noticed
	}
	if d.kind == kindBlack {
		d.filter = "" // a console may have wrapped its one line
	}
	if part == "start" {
		if len(f.found) > maxWeight/markerWeight {
			return errTooManyMarkers()
		}
		f.open[d] = len(f.found)
		f.found = append(f.found, detection{detector: d, line: number, start: t})
		return nil
	}
	i, isOpen := f.open[d]
	if !isOpen {
		return imf.Failf("%s ends at %.40s but did not start", d.kind, text).Advise("give the whole log")
	}
	delete(f.open, d)
	f.found[i].end = t
	f.found[i].afterSummary = f.finished
	return nil
}

// mergePrinted drops the detections of metadata=print for each kind that a filter
// has logged itself: they are repeats, or black too short to be reported. Their frame
// numbers are kept.
func (f *ffmpegLog) mergePrinted() {
	type span struct{ start, end int64 }
	logged := map[string]bool{}
	printed := map[span][]detection{}
	for _, d := range f.found {
		if !d.printed {
			logged[d.kind] = true
		} else if d.kind == kindBlack {
			key := span{d.start.nanos, d.end.nanos}
			printed[key] = append(printed[key], d)
		}
	}
	f.found = slices.DeleteFunc(f.found, func(d detection) bool { return d.printed && logged[d.kind] })
	for i := range f.found {
		d := &f.found[i]
		same := printed[span{d.start.nanos, d.end.nanos}]
		if d.kind == kindBlack && len(same) == 1 {
			d.start, d.end = same[0].start, same[0].end
		}
	}
}

func (f *ffmpegLog) mark(d detection) mark {
	m := mark{line: d.line, Marker: Marker{Name: capitalised(d.kind), Kind: d.kind}}
	if d.channel > 0 {
		m.Extra = []Extra{{"Channel", strconv.Itoa(d.channel)}}
	}
	m.start, m.end = f.moment(d, d.start), f.moment(d, d.end)
	if d.kind == kindBlack && !d.printed && d.end.given {
		m.end = f.endOfBlack(d, m.end)
	}
	if !d.end.given {
		m.end = f.endOfFile(m.start)
	}
	return m
}
