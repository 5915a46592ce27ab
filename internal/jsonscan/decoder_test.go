package jsonscan

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/internal/text"
)

func decoder(doc string, window int) *Decoder {
	d := New("t", nil)
	d.w = text.NewWindow("t", strings.NewReader(doc), window)
	return d
}

// trace lists the tokens of a text with their places, taken after a look ahead.
func trace(doc string, window int) (string, error) {
	var b strings.Builder
	for d := decoder(doc, window); ; {
		kind, value, err := d.Next()
		if err == io.EOF {
			return b.String(), nil
		} else if err != nil {
			return b.String(), err
		}
		fmt.Fprintf(&b, "%c%s", kind, value)
		d.PeekKind()
		fmt.Fprintf(&b, "@%d:%d ", d.Place().Line, d.Place().Column)
	}
}

func TestTokens(t *testing.T) {
	const doc = "{\"é\" :\r\n [1.50, \"a\\u00e9\",\rnull]}\n true"
	const want = `{@1:1 "é@1:2 [@2:2 01.50@2:3 "aé@2:9 n@3:1 ]@3:5 }@3:6 t@4:2 `
	for window := 1; window <= len(doc)+1; window++ {
		if got, err := trace(doc, window); err != nil || got != want {
			t.Fatalf("window %d: got %s, %v", window, got, err)
		}
	}
}

func TestMalformed(t *testing.T) {
	for doc, want := range map[string]string{
		"{\"a\": 1,\n \"a\": 2}": `t:2:2: the member "a" is given twice`,
		"[1,\n2":                 "t:2:2: the JSON ends too early",
		"[\n 'a']":               "t:2:2: malformed JSON",
		"[1,\n2,]":               "t:2:2: malformed JSON",
		`["\ud800 and so on"]`:   "t:1:3: malformed JSON",
	} {
		for window := 1; window <= len(doc)+1; window++ {
			_, err := trace(doc, window)
			if _, _, ok := text.Malformed(err); !ok || !strings.HasPrefix(err.Error(), want) {
				t.Fatalf("%q, window %d: got %v, want %s", doc, window, err, want)
			}
		}
	}
}

func TestLimits(t *testing.T) {
	if testing.Short() {
		t.Skip("the inputs are large")
	}
	deep := strings.Repeat("[", source.MaxDepth+1) + strings.Repeat("]", source.MaxDepth+1)
	long := `"` + strings.Repeat("x", source.MaxToken) + `"`
	for name, doc := range map[string]string{"depth": deep, "string": long} {
		_, whole := decoder(doc, windowSize).ReadValue()
		for _, err := range []error{whole, decoder(doc, windowSize).SkipValue()} {
			if _, _, bad := text.Malformed(err); bad || err == nil || !strings.Contains(err.Error(), "past the limit") {
				t.Errorf("%s: got %v", name, err)
			}
		}
	}
	wide := "[" + strings.Repeat(`"`+strings.Repeat("[", 1<<20)+`",`, 17) + "0]"
	if v, err := decoder(wide, windowSize).ReadValue(); err != nil || len(v) != len(wide) {
		t.Errorf("an array larger than a token: %v", err)
	}
}

// The size of the window changes neither tokens, places nor verdicts.
func FuzzDecoder(f *testing.F) {
	f.Add("{\"a\":\r\n[1,\"\\n\",null]} 2", uint8(3))
	f.Fuzz(func(t *testing.T, doc string, window uint8) {
		want, wantErr := trace(doc, len(doc)+1)
		got, err := trace(doc, int(window)+1)
		if got != want || (err == nil) != (wantErr == nil) {
			t.Errorf("got %s, %v; want %s, %v", got, err, want, wantErr)
		}
	})
}
