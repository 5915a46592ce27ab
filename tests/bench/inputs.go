package main

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"

	"github.com/imf-tev/imf-tev/simplescheme"
)

// create writes a file in the lab's folder.
func (l *lab) create(name string, write func(io.Writer)) {
	path := filepath.Join(l.dir, name)
	l.keepError(os.MkdirAll(filepath.Dir(path), 0o777))
	if l.err != nil {
		return
	}
	f, err := os.Create(path)
	if err != nil {
		l.keepError(err)
		return
	}
	w := bufio.NewWriterSize(f, 64<<10)
	write(w)
	l.keepError(cmp.Or(w.Flush(), f.Close()))
}

func (l *lab) sizeOf(name string) int64 {
	info, err := os.Stat(filepath.Join(l.dir, name))
	if err != nil {
		l.keepError(err)
		return 0
	}
	return info.Size()
}

const (
	eventsHead = `<?xml version="1.0" encoding="UTF-8"?>
<document xmlns="` + simplescheme.Namespace + `" xmlns:q="urn:example:levels">
  <id>urn:example:bench</id>
  <editRate>25 1</editRate>
  <objects/>
  <events>
`
	// eventLine takes 186 bytes or so, which makes 93 MB of 500,000.
	eventLine = "    <event><id>frame-%d</id><startCount>%d</startCount><endCount>%d</endCount>" +
		"<q:name>Scene %d, take %d, pan</q:name><q:peak>%d</q:peak><q:average>%d.%d</q:average></event>\n"
	eventsTail = "  </events>\n</document>\n"
)

// writeEvent writes the ith event of a document, with values that vary.
func writeEvent(w io.Writer, i, start, end int) (int, error) {
	return fmt.Fprintf(w, eventLine, i, start, end, i/997, i%7, i%4001, i%401, i%10)
}

// writeDocument writes an event for each frame, for as long as more says so.
func (l *lab) writeDocument(name string, more func(events, bytes int) bool) {
	l.create(name, func(w io.Writer) {
		io.WriteString(w, eventsHead)
		for i, bytes := 0, 0; more(i, bytes); i++ {
			n, err := writeEvent(w, i, i, i+1)
			if err != nil {
				return
			}
			bytes += n
		}
		io.WriteString(w, eventsTail)
	})
}

func (l *lab) writeEvents(name string, n int) {
	l.writeDocument(name, func(events, _ int) bool { return events < n })
}

// writeLongEvents writes events that each last from the start for so many frames.
func (l *lab) writeLongEvents(name string, n, frames int) {
	l.create(name, func(w io.Writer) {
		io.WriteString(w, eventsHead)
		for i := range n {
			writeEvent(w, i, 0, frames)
		}
		io.WriteString(w, eventsTail)
	})
}

// writeMarkers writes a list with a marker on every frame.
func (l *lab) writeMarkers(name string, n int) {
	l.create(name, func(w io.Writer) {
		io.WriteString(w, "start,end,name,comment\n")
		for i := range n {
			fmt.Fprintf(w, "%df,%df,Marker %d,Scene %d\n", i, i+1, i, i/997)
		}
	})
}

func noise() io.Reader { return rand.NewChaCha8([32]byte{}) }

// writeResources writes files of the size of thumbnails.
func (l *lab) writeResources(dir string, n int) {
	const signature, bytes = "\x89PNG\r\n\x1a\n", 4000
	content := noise()
	for i := range n {
		l.create(fmt.Sprintf("%s/still-%04d.png", dir, i), func(w io.Writer) {
			io.WriteString(w, signature)
			io.CopyN(w, content, bytes)
		})
	}
}

const (
	descriptive = "<ComponentDataDefinition>DescriptiveMetadataTrack</ComponentDataDefinition>"

	tlcHead = `<DMS xmlns="http://www.freemxf.org/mxfx/proto/040926">` +
		"<TLCTrack><TrackID>1</TrackID><EventEditRate>25/1</EventEditRate>" +
		"<TrackSegment><TLCSequence>" + descriptive + "<StructuralComponents>\n"
	tlcSegment = "<TLCSegment>" + descriptive +
		"<ComponentLength>%d</ComponentLength><EventStartPosition>%d</EventStartPosition>" +
		"<DMFramework><TLCLabel><TLCItems><TLCBasicTimecode>" +
		"<ItemRate>25/1</ItemRate><ItemDuration>%[1]d</ItemDuration>" +
		"<BasicTimecodeRoundedBase>25</BasicTimecodeRoundedBase><BasicTimecodeDropFrame>No</BasicTimecodeDropFrame>" +
		"<BasicTimecodeStart><Frames>%[3]d</Frames></BasicTimecodeStart>" +
		"</TLCBasicTimecode></TLCItems></TLCLabel></DMFramework></TLCSegment>\n"
	tlcTail = "</StructuralComponents></TLCSequence></TrackSegment></TLCTrack></DMS>\n"

	framesInADay = 24 * 60 * 60 * framesPerSecond
)

// writeTLC writes a track whose timecode jumps at every segment.
func (l *lab) writeTLC(name string, segments int) {
	const length = 20
	l.create(name, func(w io.Writer) {
		io.WriteString(w, tlcHead)
		for i := range segments {
			fmt.Fprintf(w, tlcSegment, length, i*length, i*7919%(framesInADay-length))
		}
		io.WriteString(w, tlcTail)
	})
}

const tlxLabel = `{"TLXptpTimestamp":{"ptpTime":[%d,%d]},"TLXmediaCount":{"count":%d,"rate":[25,1]},` +
	`"TLXsourceName":{"name":"A%04d"},"TLXst12":{"timeAddress":[%d,%d,%d,%d],"modulus":"25"}}` + "\n"

// writeTLX writes a label for each frame, with a new source every ten seconds.
func (l *lab) writeTLX(name string, labels int) {
	l.create(name, func(w io.Writer) {
		for i := range labels {
			s, frame := i/framesPerSecond, i%framesPerSecond
			fmt.Fprintf(w, tlxLabel, 1_700_000_000+s, frame*40_000_000, i, s/10, s/3600, s/60%60, s%60, frame)
		}
	})
}
