package tlx

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"iter"
	"math/big"
	"slices"
	"strings"

	"github.com/go-json-experiment/json/jsontext"
	"github.com/google/uuid"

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
	if err := r.label(); err != nil {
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
			if err := r.label(); err != nil {
				return err
			}
			if !yield(r.current, nil) {
				return errStopped
			}
			return nil
		})
		switch {
		case err == nil && r.mended.Count > 0:
			env.Report(rule.TLXMended.At(r.mended.First.place, "mended %d attribute values, the first of %s",
				r.mended.Count, r.mended.First.name))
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

func (r *reader) label() error {
	if err := r.open("a TLX label"); err != nil {
		return err
	}
	r.current = Label{Place: r.d.Place()}
	err := eachMember(r.d, func(name []byte) error {
		if it := findItem(string(name)); it != nil {
			return r.item(it)
		}
		return r.extension(string(name), "")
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

func (r *reader) open(what string) error {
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

func (r *reader) item(it *item) error {
	if err := r.open(it.name); err != nil {
		return err
	}
	err := eachMember(r.d, func(name []byte) error {
		if a := it.find(string(name)); a != nil {
			return r.attribute(a)
		}
		return r.extension(it.name, string(name))
	})
	if err == nil && !it.attributes[0].present(&r.current.Attributes) {
		return r.current.Place.Failf("%w", it.incomplete()).Advise("add it, or remove the item")
	}
	return err
}

func (r *reader) extension(item, attribute string) error {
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

func (r *reader) attribute(a *attribute) error {
	kind, value, err := r.d.Next()
	if err != nil {
		return err
	}
	if kind == 'n' {
		r.mend(a)
		return nil
	}
	fits, typed, err := r.readTexts(a, kind, value)
	if err != nil {
		return err
	}
	if fits && typed && a.set(&r.current.Attributes, r.texts) {
		return nil
	}
	for i, s := range r.texts {
		r.texts[i] = a.nearest(s)
	}
	if !fits || !a.set(&r.current.Attributes, r.texts) {
		return r.d.Place().Failf("%w", a.invalid()).Advise("correct the label")
	}
	r.mend(a)
	return nil
}

// readTexts reads the value that begins with a token into r.texts. It reports
// whether the value has the attribute's structure, and whether its JSON types too.
func (r *reader) readTexts(a *attribute, kind jsontext.Kind, value []byte) (fits, typed bool, err error) {
	r.texts = r.texts[:0]
	isArray := kind == '['
	if isArray != (a.numbers != nil) {
		return false, false, nil
	}
	if !isArray {
		return r.take(kind, value), a.holds(kind), nil
	}
	typed = true
	for {
		kind, value, err := r.d.Next()
		if err != nil {
			return false, false, err
		}
		if kind == ']' {
			return true, typed, nil
		}
		if len(r.texts) == len(a.bounds) || !r.take(kind, value) {
			return false, false, nil
		}
		typed = typed && a.holds(kind)
	}
}

// take keeps the text of a value, if it is a single one.
func (r *reader) take(kind jsontext.Kind, value []byte) bool {
	switch kind {
	case '"', '0':
		r.texts = append(r.texts, string(value))
	case 't', 'f':
		r.texts = append(r.texts, kind.String())
	default:
		return false
	}
	return true
}

// A mendedValue is an attribute whose value was not written as the schema has it.
type mendedValue struct {
	name  string
	place imf.Place
}

func (r *reader) mend(a *attribute) {
	r.mended.Add(mendedValue{a.name, r.d.Place()})
}

// holds reports whether the attribute, or each element of it, is of a JSON type.
func (a *attribute) holds(kind jsontext.Kind) bool {
	switch {
	case a.text != nil:
		return kind == '"'
	case a.flag != nil:
		return kind == 't' || kind == 'f'
	}
	return kind == '0'
}

// nearest returns the proper form of a text that has only one meaning.
func (a *attribute) nearest(s string) string {
	if a.hex {
		if id, err := uuid.Parse(s); err == nil {
			return id.String()
		}
		return strings.ToLower(s)
	}
	isFloat := a.bounds != nil && strings.ContainsAny(s, ".eE")
	if isFloat && isCheapNumber(s) && jsontext.Value(s).IsValid() {
		if n, ok := new(big.Rat).SetString(s); ok {
			return n.RatString()
		}
	}
	return s
}

// isCheapNumber reports whether a JSON number is cheap to evaluate exactly, as
// 1e999999 is not. Any value of a known attribute can be written so.
func isCheapNumber(number string) bool {
	i := strings.IndexAny(number, "eE")
	return len(number) <= 64 && (i < 0 || len(number)-i <= len("e+015"))
}
