package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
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
