package tlx

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/jsonscan"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/text"
)

// Detect reports whether src starts like a TLX label, or an array of them.
func Detect(src imf.Source) bool {
	_, head, err := text.Sniff(src)
	if err != nil {
		return false
	}
	d := jsonscan.New(src.Name, bytes.NewReader(head))
	kind, _, err := d.Next()
	if kind == '[' {
		kind, _, err = d.Next()
	}
	if err != nil || kind != '{' {
		return false
	}
	for {
		kind, name, _ := d.Next()
		if kind != '"' {
			return false
		}
		if bytes.HasPrefix(name, []byte("TLX")) {
			return true
		}
		if err := d.SkipValue(); err != nil {
			return false
		}
	}
}

// UnmarshalJSON reads one label as [Read] does, without its reports.
func (l *Label) UnmarshalJSON(data []byte) error {
	r := reader{d: jsonscan.New("", bytes.NewReader(data))}
	if err := r.readLabel(); err != nil {
		return err
	}
	*l = r.current
	l.Place = imf.Place{}
	return nil
}

var errStopped = errors.New("stopped by the caller")

// Read yields the labels of one label, an array of labels, or JSON Lines, and
// stops after an error. It holds one label at a time. It mends near misses,
// and reports how many when it reaches the end.
func Read(src imf.Source, env imf.Env) iter.Seq2[Label, error] {
	return func(yield func(Label, error) bool) {
		d, _, err := jsonscan.Open(src, env)
		if err != nil {
			yield(Label{}, err)
			return
		}
		r := reader{d: d, env: env}
		err = eachValue(d, func() error {
			if err := r.readLabel(); err != nil {
				return err
			}
			if !yield(r.current, nil) {
				return errStopped
			}
			return nil
		})
		switch {
		case err == nil && r.mended.Count > 0:
			env.Report(rule.TLXMended.At(r.mended.First.place, "corrected %s, starting with %s",
				text.Count(r.mended.Count, "attribute value"), r.mended.First.name))
		case err != nil && err != errStopped:
			yield(Label{}, err)
		}
	}
}

// eachValue calls read for each top-level value, or each element of one that is
// an array. The call must consume that value.
func eachValue(d *jsonscan.Decoder, read func() error) error {
	for {
		var err error
		kind := d.PeekKind()
		opensList := kind == '[' && d.StackDepth() == 0
		switch {
		case opensList, kind == ']', kind == '}', kind == 0: // 0 is the end or a fault, and reading says which
			_, err = d.ReadToken()
			if err == io.EOF {
				return nil
			}
		default:
			err = read()
		}
		if err != nil {
			return err
		}
	}
}

type reader struct {
	d       *jsonscan.Decoder
	env     imf.Env
	current Label
	texts   []string // of the attribute being read

	mended   rule.Counted[mendedValue]
	miscased bool // a name in the wrong case has been reported
}

func (r *reader) readLabel() error {
	if err := r.openObject("a TLX label"); err != nil {
		return err
	}
	r.current = Label{Place: r.d.Place()}
	err := eachMember(r.d, func(name []byte) error {
		if it := findItem(string(name)); it != nil {
			return r.readItem(it)
		}
		return r.readExtension(string(name), "")
	})
	if err != nil {
		return err
	}
	if err := r.current.checkComplete(); err != nil {
		return r.current.Place.Failf("%w", err).Advise("correct the label")
	}
	slices.SortFunc(r.current.Extensions, func(a, b Extension) int {
		return cmp.Or(cmp.Compare(a.Item, b.Item), cmp.Compare(a.Attribute, b.Attribute))
	})
	return nil
}

func (r *reader) openObject(what string) error {
	kind, _, err := r.d.Next()
	if err == nil && kind != '{' {
		return r.d.Place().Failf("%s must be a JSON object", what).Advise("correct the file")
	}
	return err
}

// eachMember calls read with each name of the open object. The call must
// consume the member's value.
func eachMember(d *jsonscan.Decoder, read func(name []byte) error) error {
	for {
		kind, name, err := d.Next()
		if err != nil || kind == '}' {
			return err
		}
		if err := read(name); err != nil {
			return err
		}
	}
}

func (r *reader) readItem(it *item) error {
	if err := r.openObject(it.name); err != nil {
		return err
	}
	err := eachMember(r.d, func(name []byte) error {
		if a := it.find(string(name)); a != nil {
			return r.readAttribute(a)
		}
		return r.readExtension(it.name, string(name))
	})
	if err == nil && !it.required().present(&r.current.Attributes) {
		return r.current.Place.Failf("%w", it.incomplete()).Advise("add it, or remove the item")
	}
	return err
}

func (r *reader) readExtension(item, attribute string) error {
	meant := knownButForCase(item, attribute)
	if meant != "" && !r.miscased {
		r.miscased = true
		r.env.Report(rule.TLXNameCase.At(r.d.Place(), "%s is not read as %s", cmp.Or(attribute, item), meant))
	}
	v, err := r.d.ReadValue()
	if err != nil {
		return err
	}
	v = v.Clone()
	if err := v.Compact(); err != nil {
		return r.d.Explain(err)
	}
	r.current.Extensions = append(r.current.Extensions, Extension{item, attribute, string(v)})
	return nil
}

// knownButForCase returns the known name that an unknown one matches but for case, or "".
func knownButForCase(item, attribute string) string {
	for i := range items {
		it := &items[i]
		if it.name != item && strings.EqualFold(it.name, item) {
			return it.name
		}
		if it.name != item {
			continue
		}
		for j := range it.attributes {
			if name := it.attributes[j].name; strings.EqualFold(name, attribute) {
				return name
			}
		}
	}
	return ""
}
