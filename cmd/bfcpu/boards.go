package main

import (
	"encoding/json"
	"fmt"
	"io"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"bfcpu/fpga"
)

func init() { register(newBoardsCommand) }

type boardsFlags struct{ json, file bool }

func newBoardsCommand() *cobra.Command {
	f := &boardsFlags{}
	cmd := &cobra.Command{
		Use:   "boards [BOARD...]",
		Short: "List the FPGA boards, with what each holds",
		Long: `List the built-in boards, or check and list the named boards or board files.

The sizes are for 8-bit cells. BAKED is the longest program that can be built in
beside that tape, and LOADER the longest that can be loaded over the serial port,
each with the clock that a build tries first. 'bfcpu asm' shows how many words
of program memory a program takes: one for each instruction.`,
		Example: `  bfcpu boards
  bfcpu boards --file hx8k > my-board.toml
  bfcpu boards my-board.toml`,
		ValidArgsFunction: completeBoards,
		RunE:              f.run,
	}
	cmd.Flags().BoolVar(&f.json, "json", false, "print JSON")
	cmd.Flags().BoolVar(&f.file, "file", false, "print one board's file, as a start for your own")
	cmd.MarkFlagsMutuallyExclusive("json", "file")
	return cmd
}

type boardRow struct {
	Name   string `json:"name"`
	Title  string `json:"title"`
	Device string `json:"device"`
	Baud   int    `json:"baud"`
	fpga.Capacity
}

func (f *boardsFlags) run(cmd *cobra.Command, args []string) error {
	if f.file && len(args) != 1 {
		return badInputf("--file prints one board; name it, as in 'bfcpu boards --file hx8k'")
	}
	var boards []*fpga.Board
	for _, name := range args {
		b, err := lookUpBoard(cmd, name)
		if err != nil {
			return badInput(err)
		}
		boards = append(boards, b)
	}
	if f.file {
		_, err := cmd.OutOrStdout().Write(boards[0].Text())
		return err
	}
	if boards == nil {
		boards = fpga.Boards()
	}
	rows := make([]boardRow, len(boards))
	for i, b := range boards {
		rows[i] = boardRow{b.Name, b.Title(), b.Device(), b.Baud, b.Capacity()}
	}
	if f.json {
		encoder := json.NewEncoder(cmd.OutOrStdout())
		encoder.SetIndent("", "  ")
		return encoder.Encode(rows)
	}
	return printBoards(cmd.OutOrStdout(), rows)
}

func printBoards(w io.Writer, rows []boardRow) error {
	holds := func(n int, mhz float64) string {
		if n == 0 {
			return "none"
		}
		return fmt.Sprintf("%d words at %s", n, megahertz(mhz))
	}
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "NAME\tDEVICE\tTAPE\tBAKED\tLOADER\tBOARD")
	for _, r := range rows {
		fmt.Fprintf(table, "%s\t%s\t%d cells\t%s\t%s\t%s\n",
			r.Name, r.Device, r.TapeCells, holds(r.BakedWords, r.ClockMHz), holds(r.LoaderWords, r.LoaderMHz), r.Title)
	}
	return table.Flush()
}
