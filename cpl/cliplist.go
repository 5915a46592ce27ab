package cpl

import (
	"cmp"
	"crypto/sha1"
	"errors"
	"fmt"
	"math/big"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/trackfile"
)

// A clipList is the Clips of one track, whose files agree as 9.2.2 requires.
type clipList struct {
	*trackfile.Descriptor       // of the first file
	mixedRates            error // set if the files differ in rate, which only a custom sequence allows
	clips                 []placedClip
}

// A placedClip is a Clip with its defaults filled in.
type placedClip struct {
	file        *plannedFile
	descriptor  *trackfile.Descriptor
	entry, stop *big.Rat // seconds into the file, and into the composition
}

func (p *Playlist) newClipList(clips []Clip) (*clipList, error) {
	if len(clips) == 0 {
		return nil, imf.Failf("a track needs a track file").Advise("give at least one")
	}
	c := new(clipList)
	at := new(big.Rat) // how far the clips reach, in seconds
	end := p.seconds()
	known := map[imf.ID]placedClip{}
	for i, clip := range clips {
		next, ok := known[clip.File.ID]
		if !ok {
			var err error
			next.file, next.descriptor, err = c.addFile(clip.File)
			if err != nil {
				return nil, err
			}
			known[clip.File.ID] = next
		}
		next.entry = cmp.Or(clip.EntryPoint, new(big.Rat))
		next.stop = end
		if clip.Duration != nil {
			next.stop = new(big.Rat).Add(at, clip.Duration)
		}
		if next.entry.Sign() < 0 {
			return nil, imf.Failf("the entry point %s is negative, and nothing before a file's time zero can play",
				formatSeconds(next.entry)).
				Advise("move the events instead (a marker list with %s)", imf.OptionStart)
		}
		if next.stop.Cmp(at) <= 0 {
			return nil, imf.Failf("clip %d of %d would play for no time", i+1, len(clips)).
				Advise("give each clip but the last a duration, within the composition's %s", formatSeconds(end))
		}
		c.clips = append(c.clips, next)
		at = next.stop
	}
	if at.Cmp(end) != 0 {
		return nil, imf.Failf("the clips last %s and the composition %s", formatSeconds(at), formatSeconds(end)).
			Advise("leave the duration of the last clip open")
	}
	return c, nil
}

// addFile reads the descriptor of a file and compares it with the first.
func (c *clipList) addFile(tf TrackFile) (*plannedFile, *trackfile.Descriptor, error) {
	f, d, err := tf.parse()
	if err != nil {
		return nil, nil, err
	}
	if c.Descriptor == nil {
		c.Descriptor = d
	}
	if diff := descriptorDifference(c.Descriptor, d); diff != "" {
		return nil, nil, imf.Failf("%s, and a track's files must agree (ST 2067-206 9.2.2)", diff).
			Advise("convert the documents to one form")
	}
	if c.mixedRates == nil && !d.EditRate.Equal(c.EditRate) {
		c.mixedRates = imf.Failf("the track files have the rates %s and %s, and a track has one (ST 2067-206 B.2)",
			c.EditRate, d.EditRate).
			Advise("convert the documents with %s", imf.OptionRate)
	}
	return f, d, nil
}

func (tf TrackFile) parse() (*plannedFile, *trackfile.Descriptor, error) {
	switch {
	case tf.ID.IsZero():
		return nil, nil, imf.Failf("a track file has no id").Advise("give the one it was written with")
	case tf.RegXML == nil || tf.RegXML.Tag != nameDescriptor:
		return nil, nil, imf.Failf("track file %s has no %s", tf.ID.Bare(), nameDescriptor).
			Advise("give the RegXML of a Timed Events track file")
	case len(tf.SHA1) != 0 && len(tf.SHA1) != sha1.Size:
		return nil, nil, imf.Failf("the hash of track file %s has %d bytes", tf.ID.Bare(), len(tf.SHA1)).
			Advise("give the %d of its SHA-1", sha1.Size)
	}
	var faults []string
	d := parseDescriptor(tf.RegXML, func(_ *etree.Element, fault string) { faults = append(faults, fault) })
	if d.Duration == 0 {
		faults = append(faults, "the descriptor gives no length")
	}
	if len(faults) > 0 {
		return nil, nil, imf.Failf("in track file %s, %s", tf.ID.Bare(), faults[0]).
			Advise("unwrap it and wrap it again")
	}
	f := &plannedFile{id: tf.ID, hash: tf.SHA1, algorithm: algorithmSHA1, duration: d.Duration, regXML: tf.RegXML}
	return f, d, nil
}

var errBetweenUnits = errors.New("not a whole number of edit units")

// layOut divides the clips among the Segments, as Resources of a rate.
func (p *Playlist) layOut(c *clipList, el Element, rate imf.Rate) (*trackPlan, error) {
	t := &trackPlan{element: el, rate: rate, resources: make([][]plannedResource, len(p.Segments))}
	remedy := "put it on a frame"
	if !rate.Equal(p.pictureRate()) {
		remedy = fmt.Sprintf("use %s generic, whose Resources count pictures at %s",
			imf.OptionSequence, p.pictureRate())
	}
	wholeUnits := func(what string, n int, time *big.Rat) (int64, error) {
		units, exact, err := rate.Count(time)
		if err == nil && !exact {
			err = imf.Failf("%s %d, %s, is %w at %s", what, n+1, formatSeconds(time), errBetweenUnits, rate).
				Advise("%s", remedy)
		}
		return units, err
	}
	var at int64 // how far the Resources reach, in units of rate
	segment := 0
	for i, clip := range c.clips {
		entry, err := wholeUnits("the entry point of clip", i, clip.entry)
		if err != nil {
			return nil, err
		}
		for {
			segmentEnd := p.Segments[segment].end()
			order := clip.stop.Cmp(segmentEnd)
			var end int64
			if order < 0 {
				end, err = wholeUnits("the end of clip", i, clip.stop)
			} else {
				end, err = wholeUnits("the end of Segment", segment, segmentEnd)
			}
			if err != nil {
				return nil, err
			}
			u := plannedResource{file: clip.file, entry: entry, length: end - at, repeats: 1}
			if err := u.checkWithinFile(rate, clip.descriptor.EditRate); err != nil {
				return nil, err
			}
			t.resources[segment] = append(t.resources[segment], u)
			entry += u.length
			at = end
			if order >= 0 { // the Segment is full
				segment++
			}
			if order <= 0 { // the clip is used up
				break
			}
		}
	}
	return t, nil
}

// checkWithinFile refuses a Resource that ends after its file, either in time or in
// edit units. ST 2067-3 compares the counts even where the rates differ.
func (u plannedResource) checkWithinFile(rate, fileRate imf.Rate) error {
	fitsByNumbers := u.length <= u.file.duration-u.entry
	if fitsByNumbers && rate.Seconds(u.entry+u.length).Cmp(fileRate.Seconds(u.file.duration)) <= 0 {
		return nil
	}
	return imf.Failf("track file %s has %d edit units at %s, too few for a Resource that plays %d from %d at %s",
		u.file.id.Bare(), u.file.duration, fileRate, u.length, u.entry, rate).
		Advise("wrap it again with a longer %s", imf.OptionDuration)
}

// joinRepeats turns a row of equal Resources, as under a held frame, into one with a
// RepeatCount. It returns how many Resources are left.
func (t *trackPlan) joinRepeats() (count int) {
	for i, resources := range t.resources {
		var joined []plannedResource
		for _, u := range resources {
			last := len(joined) - 1
			if last >= 0 && joined[last].playsSameAs(u) {
				joined[last].repeats += u.repeats
			} else {
				joined = append(joined, u)
			}
		}
		t.resources[i] = joined
		count += len(joined)
	}
	return count
}
