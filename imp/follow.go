package imp

import (
	"cmp"
	"errors"
	"math/big"
	"path"
	"strings"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/format"
	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/timecode"
	"github.com/imf-tev/imf-tev/internal/interval"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/tlcbridge/tlc"
	"github.com/imf-tev/imf-tev/trackfile"
)

// A followedPicture is the picture track file in which the times of an input count.
type followedPicture struct {
	id       imf.ID
	name     string
	timeline timecode.Timeline // the file's own
	played   *interval.Coverage
}

// followingClips puts the track files for an input that follows a picture file
// into the output, and lays them along the picture.
func (c *change) followingClips(in Clip, opt AddOptions) ([]cpl.Clip, error) {
	if in.Duration != "" || len(opt.Then) > 0 {
		return nil, imf.Failf("events that follow a picture file last as long as it does").
			Advise("give one input with no duration, or leave out %s", imf.OptionFollow)
	}
	in.Source = source.WithMemo(in.Source)
	picture, err := c.findFollowed(opt.Follow, in)
	if err != nil {
		return nil, err
	}
	clip, err := c.clip(in, picture.seconds(), picture)
	if err != nil {
		return nil, err
	}
	return c.playlist.Follow(picture.id, clip, func(d trackfile.Descriptor) (cpl.TrackFile, error) {
		return c.emptyFile(d, opt.Empty)
	})
}

// findFollowed finds the picture file that ref names, and the parts of it that play.
func (c *change) findFollowed(ref string, in Clip) (*followedPicture, error) {
	id, length, err := c.p.findPicture(c.playlist, ref)
	if err != nil {
		return nil, err
	}
	uses, err := c.playlist.Uses(id)
	if err != nil {
		return nil, err
	}
	var played []interval.Range
	for _, u := range uses {
		played = append(played, interval.Range{Start: u.OldStart, End: u.OldStart + u.Duration})
		length = max(length, u.OldStart+u.Duration)
	}
	f := &followedPicture{
		id:       id,
		name:     c.p.fileName(id),
		timeline: timecode.Timeline{Rate: c.playlist.EditRate, Duration: length},
		played:   interval.NewCoverage(played),
	}
	if isList(in) {
		f.timeline.Start, err = c.startOf(f, in.Wrap)
	}
	return f, err
}

// isList reports whether an input is a marker list, whose times depend on a start timecode.
func isList(in Clip) bool {
	f, err := in.Wrap.Choose(in.Source)
	return err == nil && f.IsList()
}

// findPicture returns the picture track file that ref names, by its name, its id
// or the start of its id, and how many frames the CPL says it has.
func (p *Package) findPicture(playlist *cpl.Playlist, ref string) (id imf.ID, length int64, err error) {
	var files []imf.ID
	lengths := map[imf.ID]int64{}
	for t, r := range fileResources(playlist) {
		if t.Kind != cpl.Image {
			continue
		}
		if _, seen := lengths[r.TrackFileID]; !seen {
			files = append(files, r.TrackFileID)
		}
		lengths[r.TrackFileID] = max(lengths[r.TrackFileID], r.IntrinsicDuration)
	}
	found := p.filesNamed(files, ref)
	list := func(ids []imf.ID) string { return cmp.Or(text.List(ids, maxListed, ", ", p.describeFile), "none") }
	switch len(found) {
	case 0:
		return id, 0, imf.Failf("%.200q names no picture track file of the composition", ref).
			Advise("give %s one of: %s; a name needs the package that lists it (%s)",
				imf.OptionFollow, list(files), imf.OptionWith)
	case 1:
		return found[0], lengths[found[0]], nil
	}
	return id, 0, imf.Failf("%.200q names %d picture track files", ref, len(found)).
		Advise("give %s the id of one: %s", imf.OptionFollow, list(found))
}

// filesNamed returns the files that fit ref best. A name may come with the
// folders that a shell completes, or without its extension.
func (p *Package) filesNamed(files []imf.ID, ref string) []imf.ID {
	want := strings.ToLower(strings.ReplaceAll(strings.TrimSpace(ref), `\`, "/"))
	byPath := func(listed string) bool { return strings.HasSuffix("/"+want, "/"+listed) }
	byName := func(listed string) bool { return path.Base(listed) == path.Base(want) }
	byStem := func(listed string) bool { return path.Base(listed) == want+path.Ext(listed) }
	for _, fits := range []func(string) bool{byPath, byName, byStem} {
		found := filter(files, func(id imf.ID) bool {
			listed := strings.ToLower(p.listedPath(id))
			return listed != "" && fits(listed)
		})
		if len(found) > 0 {
			return found
		}
	}
	return filter(files, text.NewIDPrefix(ref).Matches)
}

// startOf returns the timecode of a picture file's first frame, or warns that it
// is not known and returns none.
func (c *change) startOf(f *followedPicture, opt format.WrapOptions) (timecode.Timecode, error) {
	unknown := func(why string) (timecode.Timecode, error) {
		if opt.Start == "" {
			c.env.Report(rule.FollowStartUnknown.At(c.p.inv.place("."),
				"picture file %s %s, so the timecode of its first frame is not known", c.p.describeFile(f.id), why))
		}
		return timecode.Timecode{}, nil
	}
	if !c.p.Has(f.id) {
		return unknown("is not at hand")
	}
	file, err := c.p.OpenAsset(f.id)
	if err != nil {
		return timecode.Timecode{}, err
	}
	defer file.Close()
	tracks, err := tlc.ReadTimecode(source.WithContext(c.ctx, file.Source), tlc.Options{}, withoutNotes(c.env))
	switch {
	case errors.Is(err, tlc.ErrNoTracks):
		return unknown("has no timecode")
	case err != nil && opt.Start != "":
		return timecode.Timecode{}, c.ctx.Err() // the caller gave the start, so the file is not needed
	case err != nil:
		return timecode.Timecode{}, err
	}
	start, jumps := firstTimecode(tracks[0])
	if start.Check() != nil {
		return unknown("has no timecode at its start")
	}
	if jumps {
		c.env.Report(rule.FollowTimecodeJumps.At(imf.Place{File: file.Name},
			"the file's timecode jumps, and the input's are counted on from its first, %s, as if it did not", start))
	}
	return start, nil
}

// firstTimecode returns the timecode at time zero of a track, or the zero value if it has
// none there, and whether the timecode jumps later.
func firstTimecode(t *tlc.Track) (start timecode.Timecode, jumps bool) {
	for _, s := range t.Segments {
		item, ok := s.Label.Items[0].(*tlc.BasicTimecode)
		if !ok {
			continue
		}
		steps, onStep, _ := t.EditRate.Floor(s.Start-t.Origin, item.Rate)
		atZero := item.Timecode().Add(-steps)
		switch {
		case s.Start <= t.Origin:
			start = atZero
		case atZero == start: // it runs on
		case !onStep && atZero == start.Add(1): // the first label began before time zero, as in a phased pulldown
		default:
			jumps = true
		}
	}
	return start, jumps
}

// seconds returns the length of the file.
func (f *followedPicture) seconds() *big.Rat { return f.timeline.Rate.Seconds(f.timeline.Duration) }

// plays reports whether the composition has any frame of an event. The file's
// first frame is first seconds into the event's document.
func (f *followedPicture) plays(e simplescheme.Event, rate imf.Rate, first *big.Rat) bool {
	frames := interval.Range{End: f.timeline.Duration}
	frameAt := func(count int64) (int64, bool) {
		frame, exact, _ := f.timeline.Rate.Count(new(big.Rat).Sub(rate.Seconds(count), first))
		return frame, exact
	}
	if start, err := e.Start.Int64(); err == nil {
		frames.Start, _ = frameAt(start)
	}
	if end, err := e.End.Int64(); err == nil {
		frame, exact := frameAt(end)
		if !exact {
			frame++
		}
		frames.End = max(frame, frames.Start+1)
	}
	kept, _ := f.played.Of(frames)
	return kept > 0
}
