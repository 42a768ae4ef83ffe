package main

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// choice is a flag whose value is one of a few names. It holds the name's index.
type choice[T ~uint8 | ~int] struct {
	index *T
	names []string
}

// choiceFlag adds a flag that checks and completes its value. *index is the default.
func choiceFlag[T ~uint8 | ~int](cmd *cobra.Command, index *T, name, short string, names []string, usage string) {
	cmd.Flags().VarP(choice[T]{index, names}, name, short, usage+": "+oneOf(names))
	completeWith(cmd, name, names...)
}

func (c choice[T]) String() string { return c.names[*c.index] }
func (c choice[T]) Type() string   { return "NAME" }

func (c choice[T]) Set(name string) error {
	i := slices.Index(c.names, strings.ToLower(name))
	if i < 0 {
		return fmt.Errorf("choose %s", oneOf(c.names))
	}
	*c.index = T(i)
	return nil
}

// number wraps a numeric flag. Left alone, pflag reads 010 as eight, and answers a mistake in strconv's terms.
type number struct{ pflag.Value }

var leadingZeros = regexp.MustCompile(`^([+-]?)0+(\d)`)

func wrapNumber(flag *pflag.Flag) {
	if slices.Contains([]string{"int", "uint64", "float64"}, flag.Value.Type()) {
		flag.Value = number{flag.Value}
	}
}

func (n number) Set(text string) error {
	err := n.Value.Set(leadingZeros.ReplaceAllString(text, "$1$2"))
	switch {
	case err == nil:
		return nil
	case errors.Is(err, strconv.ErrRange):
		return errors.New("the number is too large")
	case n.Type() == "uint64" && strings.HasPrefix(text, "-"):
		return errors.New("it cannot be negative")
	}
	return errors.New("give a number in plain digits")
}

// eitherSpelling lets --optimize stand for --optimise.
func eitherSpelling(_ *pflag.FlagSet, name string) pflag.NormalizedName {
	if name == "optimize" {
		name = "optimise"
	}
	return pflag.NormalizedName(name)
}

func oneOf(names []string) string {
	last := len(names) - 1
	if last == 0 {
		return names[0]
	}
	return strings.Join(names[:last], ", ") + " or " + names[last]
}

// completeWith tells the shell which values to offer for a flag, in place of file names.
func completeWith(cmd *cobra.Command, flag string, values ...string) {
	err := cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp))
	if err != nil {
		panic(err) // The flag is misspelt in our code, and every test fails.
	}
}
