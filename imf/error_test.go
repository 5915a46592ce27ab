package imf_test

import (
	"errors"
	"fmt"
	"io/fs"
	"testing"

	"github.com/imf-tev/imf-tev/imf"
)

func TestAdviceStaysApartThroughWrapping(t *testing.T) {
	inner := imf.Failf("%q: %w", "a; b", fs.ErrExist).Advise("give %s", imf.OptionForce)
	line := imf.Place{File: "x.csv", Line: 3}
	for _, c := range []struct {
		err           error
		cause, advice string
	}{
		{inner, `"a; b": file already exists`, "give option Force"},
		{fmt.Errorf("copying (%w)", inner), `copying ("a; b": file already exists)`, "give option Force"},
		{line.Failf("%w", inner).Advise("rename it"), `"a; b": file already exists`, "give option Force, or rename it"},
	} {
		e := imf.Explain(c.err)
		hasItsParts := e.Err.Error() == c.cause && e.Advice == c.advice && e.Option == imf.OptionForce
		if !hasItsParts || !errors.Is(e, fs.ErrExist) {
			t.Errorf("%v: got the cause %q, the advice %q and the option %q", c.err, e.Err, e.Advice, e.Option)
		}
	}
}

func TestSpellLeavesQuotedTextAlone(t *testing.T) {
	env := imf.Env{OptionName: func(o imf.Option) string { return "<" + string(o) + ">" }}
	advice := fmt.Sprintf("give %s one of %q, or %s", imf.OptionStartColumn, `the "option Rate"`, imf.OptionRate)
	got := env.Spell(advice)
	if want := `give <StartColumn> one of "the \"option Rate\"", or <Rate>`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
