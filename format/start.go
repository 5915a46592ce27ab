package format

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/timecode"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/internal/text"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/simplescheme/markers"
)

// This file applies Options.Start to inputs other than marker lists. Their times count
// from time zero, but a document that was made from a list records the timecode of
// its time zero.

// CheckStart is for a caller that would keep the bytes of src, which is in the format f.
// It reports whether Start moves the events, so that [Read] is needed after all. It warns of
// options that change nothing, and of a document that states another start than Timeline has.
func (opt Options) CheckStart(ctx context.Context, src imf.Source, f Format, env imf.Env) (moves bool, err error) {
	if f.list {
		return false, nil
	}
	doc := opt.documentWithStart(source.WithContext(ctx, src), f)
	if err := ctx.Err(); err != nil {
		return false, err
	}
	return opt.checkStart(src, doc, env)
}

// checkStart is [Options.CheckStart] for a caller that has read doc from src. It may be nil.
func (opt Options) checkStart(src imf.Source, doc *simplescheme.Document, env imf.Env) (moves bool, err error) {
	if doc == nil || markers.StartOf(doc).Base == 0 {
		opt.noteUnused(src, env)
		return false, nil
	}
	if opt.Start == "" {
		opt.noteOtherStart(src, markers.StartOf(doc), env)
	}
	by, err := opt.distanceToStart(doc)
	opt.Start = ""
	opt.noteUnused(src, env)
	return by != 0, err
}

// documentWithStart returns the document of src if it may state a start that matters, or nil.
func (opt Options) documentWithStart(src imf.Source, f Format) *simplescheme.Document {
	if f.form == "" || !opt.Timeline.Rate.Valid() || !mayStateStart(src) {
		return nil
	}
	doc, err := simplescheme.Read(src, imf.Env{})
	if err != nil {
		return nil // whoever reads it next says what is wrong with it
	}
	return doc
}

// noteUnused warns of options that apply only to marker lists, since a user who gives
// them may believe that they have moved the events.
func (opt Options) noteUnused(src imf.Source, env imf.Env) {
	at := imf.Place{File: src.Name}
	if opt.Start != "" {
		env.Report(rule.StartUnused.At(at, "the start %.40q moved no event, as this is not a marker list", opt.Start))
	}
	columns := opt.Columns
	for _, value := range [...]string{
		string(opt.Times), string(opt.Counting), string(opt.Ends), opt.Sheet,
		columns.Start, columns.End, columns.Duration, columns.Name, columns.Comment, columns.Image,
	} {
		if value != "" {
			env.Report(rule.ReadingUnused.At(at, "%.40q changed no event, as this is not a marker list", value))
		}
	}
}

// mayStateStart searches the text for the words that a document with a start must
// have. If it reports false, as for most documents, there is no need to parse it.
func mayStateStart(src imf.Source) bool {
	r, _, err := text.Open(src, imf.Env{})
	if err != nil {
		return false
	}
	found, _ := text.ContainsAll(r, markers.URI, "timecode") // whoever reads it next reports a failure
	return found
}

// noteOtherStart warns that a document's own start differs from the composition's.
// Whole hours do not count, since facilities start their timelines at different hours.
func (opt Options) noteOtherStart(src imf.Source, own timecode.Timecode, env imf.Env) {
	composition, _, _ := opt.Timeline.Label(0, opt.Timeline.Rate)
	h, m, s, f := composition.Clock()
	// The composition's start, counted as the document counts.
	same, err := timecode.New(h, m, s, f*own.Base/composition.Base, own.Base, own.Drop)
	if err != nil { // drop-frame counting skips that label, so take the first that it has
		same, _ = timecode.New(h, m, s, own.Base/15, own.Base, own.Drop)
	}
	hour := own.FramesPerDay() / 24
	apart := nearestRemainder(own.Frames-same.Frames, hour)
	if apart == 0 {
		return
	}
	finding := rule.StartDiffers.At(imf.Place{File: src.Name},
		"the document starts at %s and %s at %s; the events keep their counts, "+
			"but may be meant to keep their timecodes, and the two readings are %s apart",
		own, opt.timelineName(), composition, text.Count(max(apart, -apart), "frame"))
	finding.Advice = fmt.Sprintf("give %[1]s %[2]q to keep this reading, or %[1]s %[3]q for the other",
		imf.OptionStart, own, own.Add(-apart))
	env.Report(finding)
}

// nearestRemainder returns how far n is from the nearest multiple of period. It is
// negative if n comes before that.
func nearestRemainder(n, period int64) int64 {
	half := period / 2
	return (n%period+period+half)%period - half
}

// distanceToStart returns the counts by which the events of doc move when time
// zero of a composition is the timecode Start on the document's own timeline.
func (opt Options) distanceToStart(doc *simplescheme.Document) (int64, error) {
	own := markers.StartOf(doc)
	if opt.Start == "" || own.Base == 0 || !opt.Timeline.Rate.Valid() {
		return 0, nil
	}
	start, err := timecode.ParseAs(opt.Start, own.Base, own.Drop)
	if err != nil {
		return 0, fmt.Errorf("the start that was given: %w", err)
	}
	// Timelines run through midnight, so the nearer way round the clock is meant.
	frames := nearestRemainder(own.Frames-start.Frames, own.FramesPerDay())
	start.Frames = own.Frames + max(frames, -frames)
	seconds, err := timecode.Timeline{Rate: doc.EditRate, Start: own}.Seconds(start)
	if err != nil {
		return 0, err
	}
	counts, _, err := doc.EditRate.Count(seconds)
	if frames < 0 {
		counts = -counts
	}
	return counts, err
}

// moveToStart moves the events of doc as [Options.distanceToStart] says.
func (opt Options) moveToStart(doc *simplescheme.Document) error {
	by, err := opt.distanceToStart(doc)
	if by != 0 {
		doc.Events = shiftEvents(doc.All(), big.NewInt(by))
		doc.Fields = slices.DeleteFunc(doc.Fields, func(f simplescheme.Field) bool {
			return f.Namespace == markers.URI && f.Name == "timecode" // it is true no longer
		})
	}
	return err
}

func (opt Options) timelineName() string { return cmp.Or(opt.TimelineName, "the composition") }
