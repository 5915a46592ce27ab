package main

import (
	"fmt"
	"os"
	"path/filepath"
	"time"
)

// A cut is the shape of a composition: shots of one length, so many to a Segment.
type cut struct {
	shots, shotLength, shotsPerSegment int
}

// conformOnce adds dir/events.xml to one version of a cut, and conforms that to a
// second, which gives the track a Resource for each shot. It leaves the packages
// dir/first and dir/old, and a third version as dir/v2/cpl.xml.
func (l *lab) conformOnce(dir string, c cut) {
	for version := range 3 {
		l.writeCut(fmt.Sprintf("%s/v%d/cpl.xml", dir, version), c, version)
	}
	l.run(l.tev(fmt.Sprintf("add %s/v0/cpl.xml %[1]s/events.xml -o %[1]s/first", dir)))
	l.run(l.tev(fmt.Sprintf("conform %s/v1/cpl.xml --from %[1]s/first -o %[1]s/old", dir)))
}

func cutRows(l *lab) {
	const shotLength = 20
	n := l.scaled(10_000)
	bothSizes(n, func(name string, shots int) {
		l.writeEvents(name+"/events.xml", shots*shotLength)
		l.conformOnce(name, cut{shots: shots, shotLength: shotLength, shotsPerSegment: 10})
	})
	limits := target{wall: 3 * time.Second}
	input := fmt.Sprintf("%s CPL resources and %s events", thousands(n), thousands(n*shotLength))
	l.scaling("`events`, "+input, "events %s/old --with %[1]s/first --to xml -o out", limits)
	l.scaling("`conform`, "+input, "conform %s/v2/cpl.xml --from %[1]s/old --with %[1]s/first -o out", limits)
}

// playRows holds the commands that play events against a bare parse of the
// document and of the CPL that plays it.
func playRows(l *lab) {
	c := cut{shots: l.scaled(5000), shotLength: 40, shotsPerSegment: 10}
	frames := c.shots * c.shotLength
	l.writeEvents("in/events.xml", frames)
	l.conformOnce("in", c)
	parse := append(tool(xmllint+" in/events.xml"), l.cplOf("in/old"))
	input := fmt.Sprintf("%s events over %s cuts", thousands(frames), thousands(c.shots))
	measure := func(work, args string, limits target) {
		work += ", " + input
		l.measure(row{work: work, ours: l.tev(args), against: "`xmllint`", yardstick: parse, target: limits})
	}
	measure("`events --to xml`", "events in/old --to xml -o out", target{ratio: 3, rss: 100 * mib})
	measure("`events --at`", "events in/old --at "+middleOf(frames), target{ratio: 1.5, rss: 100 * mib})
	measure("`conform`", "conform in/v2/cpl.xml --from in/old -o out", target{ratio: 3, rss: 150 * mib})
}

// instantRow asks for one frame of a track whose every event runs through every cut.
// Ten times the events and the cuts play a hundred times the parts.
func instantRow(l *lab) {
	const shotLength = 40
	n := l.scaled(2000)
	commands := map[string]command{}
	bothSizes(n, func(name string, n int) {
		l.writeLongEvents(name+"/events.xml", n, n*shotLength)
		l.conformOnce(name, cut{shots: n, shotLength: shotLength, shotsPerSegment: 10})
		commands[name] = l.tev("events " + name + "/old --at " + middleOf(n*shotLength))
	})
	l.measure(row{
		work:      fmt.Sprintf("`events --at`, %s long events over %[1]s cuts", thousands(n)),
		ours:      commands["full"],
		against:   "a tenth of both",
		yardstick: commands["tenth"],
		target:    target{ratio: 12},
	})
}

// middleOf returns the timecode half way through a composition of so many frames.
func middleOf(frames int) string {
	seconds := frames / 2 / framesPerSecond
	return fmt.Sprintf("%02d:%02d:%02d:00", 1+seconds/3600, seconds/60%60, seconds%60)
}

// cplOf returns the path of the CPL that the program wrote into a package.
func (l *lab) cplOf(dir string) string {
	paths, err := filepath.Glob(filepath.Join(l.dir, dir, "CPL_*.xml"))
	l.keepError(err)
	if len(paths) == 0 {
		l.keepError(fmt.Errorf("the CPL of %s: %w", dir, os.ErrNotExist))
		return ""
	}
	return paths[0]
}

// segmentRows shows the memory that a very large CPL takes. The targets are about half
// of what the first release takes.
func segmentRows(l *lab) {
	c := cut{shots: l.scaled(20_000), shotLength: 40, shotsPerSegment: 1}
	l.writeEvents("in/events.xml", 10)
	l.writeCut("in/v0/cpl.xml", c, 0)
	l.writeCut("in/v1/cpl.xml", c, 1)
	l.run(l.tev("add in/v0/cpl.xml in/events.xml -o in/first"))
	measure := func(work, args string, rss int64) {
		work += ", a CPL of " + thousands(c.shots) + " Segments"
		l.measure(row{work: work, ours: l.tev(args), target: target{rss: rss}})
	}
	measure("`add`", "add in/v0/cpl.xml in/events.xml -o out", 360*mb)
	measure("`events`", "events in/first --to xml -o out", 270*mb)
	measure("`validate`", "validate in/first", 410*mb)
	measure("`conform`", "conform in/v1/cpl.xml --from in/first -o out", 550*mb)
}
