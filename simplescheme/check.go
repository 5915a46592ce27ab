package simplescheme

import (
	"cmp"
	"context"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/internal/text"
)

// A Summary is what [Check] learned of a document. What a faulty document does
// not tell is left zero.
type Summary struct {
	Form     Form     `json:"form"`
	Encoding string   `json:"encoding"` // the IANA name of the real encoding, whatever is declared
	MIMEType string   `json:"mimeType"`
	ID       string   `json:"id"`
	EditRate imf.Rate `json:"editRate"`
	Objects  int64    `json:"objects"`
	Events   int64    `json:"events"`
	First    Count    `json:"first,omitzero"` // the least start or end of any event
	Last     Count    `json:"last,omitzero"`  // the greatest

	// FirstOpenEnd is the least end of an event that has no start. Unlike an
	// instant there, such an event is over by that count.
	FirstOpenEnd Count `json:"-"`

	// LastStart is the greatest start of any event.
	LastStart Count `json:"-"`

	// Schemes are the Event Scheme URIs for a track file: a child scheme of this
	// project if the extensions use exactly one, then [URI].
	Schemes []string `json:"schemes"`

	// Valid says that the document can be delivered as it is. It is false after
	// any error, and after a warning about what [Write] would not write.
	Valid bool `json:"valid"`

	// Mendable says that it is not valid, but [Read] and [Write] will make it so.
	Mendable bool `json:"mendable"`
}

func (s *Summary) coverEvent(start, end Count) {
	s.cover(start)
	s.cover(end)
	if start.set && (!s.LastStart.set || start.Compare(s.LastStart) > 0) {
		s.LastStart = start
	}
	hasOnlyEnd := !start.set && end.set
	if hasOnlyEnd && (!s.FirstOpenEnd.set || end.Compare(s.FirstOpenEnd) < 0) {
		s.FirstOpenEnd = end
	}
}

func (s *Summary) cover(c Count) {
	if c.set && (!s.First.set || c.Compare(s.First) < 0) {
		s.First = c
	}
	if c.set && (!s.Last.set || c.Compare(s.Last) > 0) {
		s.Last = c
	}
}

// Check reports everything that is wrong with a document through env. It fails
// only if it cannot read src, ctx is done, or a limit is passed. Its memory grows
// by eight bytes an event.
func Check(ctx context.Context, src imf.Source, env imf.Env) (Summary, error) {
	return CheckEach(ctx, src, nil, env)
}

// CheckEach is like [Check], and in the same pass gives the events to each, as [Scan]
// does. If the document is neither valid nor mendable, it may not give them all.
func CheckEach(ctx context.Context, src imf.Source, each func(e Event), env imf.Env) (Summary, error) {
	return checkInto(ctx, src, nil, each, env)
}

// CheckAndRead is like [Check], and in the same pass reads the document as [Read] does,
// except that it gives no id to one that has none. The document is nil if it is neither
// valid nor mendable.
func CheckAndRead(ctx context.Context, src imf.Source, env imf.Env) (Summary, *Document, error) {
	doc := new(Document)
	sum, err := checkInto(ctx, src, doc, nil, env)
	if !sum.Valid && !sum.Mendable {
		return sum, nil, err
	}
	return sum, doc, err
}

// checkInto fills in doc and calls each, either of which may be nil.
func checkInto(ctx context.Context, src imf.Source, doc *Document, each func(e Event), env imf.Env) (Summary, error) {
	in, err := open(source.WithContext(ctx, src))
	if at, cause, ok := text.Malformed(err); ok {
		env.Report(rule.DocMalformed.At(at, "%s", cause))
		return Summary{Form: in.form, MIMEType: in.form.MIMEType()}, nil
	}
	if err != nil {
		return Summary{}, err
	}
	if doc != nil {
		doc.Events = in.events
	}
	var mended, fatal bool
	pass := in.quickPass(doc, env)
	pass.lendEventsTo(each)
	pass.run()
	if each != nil && pass.faulty && pass.err != nil { // a fault has cut the pass short
		return Check(ctx, src, env)
	}
	onFault := func(f fault) error {
		mended = mended || f.mend != ""
		fatal = fatal || f.fatal
		env.Report(f.Finding)
		return nil
	}
	if err := pass.conclude(env, onFault); err != nil {
		return Summary{}, err
	}
	sum := pass.sum
	sum.Valid = !mended && !fatal
	sum.Mendable = mended && !fatal
	// The events decide: labels from a cut keep its start timecode as markers do.
	if len(pass.schemes) == 0 {
		pass.schemes = pass.documentSchemes
	}
	sum.Schemes = []string{URI}
	if len(pass.schemes) == 1 {
		sum.Schemes = []string{pass.schemes[0], URI}
	}
	return sum, nil
}

func open(src imf.Source) (input, error) {
	in := input{src: src}
	_, head, err := text.Sniff(src)
	in.form = formOf(head)
	if err != nil {
		return in, text.Decoding(err)
	}
	at := imf.Place{File: src.Name, Line: 1, Column: 1}
	switch {
	case len(head) == 0:
		return in, text.Malformedf(at, "the file is empty").Advise("check that this is the right file")
	case in.form == "":
		return in, text.Malformedf(at, "the text is neither XML nor JSON").
			Advise("check that this is a Simple Scheme document")
	}
	in.enc, err = text.Detect(src)
	return in, text.Decoding(err)
}

// checking names the work in reports of progress.
const checking = "checking events"

// quickPass prepares the one pass that a sound document needs. It fills in doc,
// if that is not nil.
func (in input) quickPass(doc *Document, env imf.Env) *walker {
	return &walker{
		input: in, doc: doc, ids: map[*level]*idSet{objectLevel: newIDSet(), eventLevel: newIDSet()},
		onStride: func(offset int64) { env.Progress(checking, min(offset, in.src.Size-1), in.src.Size) },
	}
}

// conclude gives every fault to onFault. Only if the quick pass met one, or two
// ids with one hash, does a careful pass follow to say what and where.
func (w *walker) conclude(env imf.Env, onFault func(fault) error) error {
	showsProgress := w.onEvent == nil || w.lendsFields // which Convert does not
	if showsProgress && w.lastStride > 0 && w.err == nil {
		env.Progress(checking, w.src.Size, w.src.Size)
	}
	for _, ids := range w.ids {
		if ids.endFirstPass() {
			w.faulty = true
		}
	}
	if !w.faulty {
		return w.err
	}
	careful := &walker{input: w.input, ids: w.ids, onFault: onFault}
	careful.run()
	return cmp.Or(careful.err, w.err)
}
