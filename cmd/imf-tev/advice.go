package main

import (
	"regexp"
	"strings"
	"sync"

	"github.com/imf-tev/imf-tev/imf"
)

var wordBoundary = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`([a-z])([A-Z])`)
})

// flagOf returns the flag that sets an option of the library.
func flagOf(o imf.Option) string {
	switch o {
	case imf.OptionDir:
		return "-o DIR"
	case imf.OptionMIMEType:
		return "--mime"
	}
	return "--" + strings.ToLower(wordBoundary().ReplaceAllString(string(o), "$1-$2"))
}

// explain returns the text of an error, with flags for the options in its advice.
func (a *app) explain(err error) string {
	e := imf.Explain(err)
	e.Advice = a.env.Spell(e.Advice)
	return e.Error()
}
