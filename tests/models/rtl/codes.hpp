#pragma once

#include <mbusim/config/code_file.hpp>

#include "../../../examples/own_code/cross_parity.hpp"
#include "harness/files.hpp"

namespace mbusim::test {

/// Code files at the edges of the format.
inline std::vector<CodePtr> unusual_codes() {
    const ScratchFolder folder;
    const auto load = [&](const std::string& text) {
        return read_code_file(folder.write("code.toml", text)).code;
    };
    // Five copies of 17 bits: more checks than fit one machine word.
    std::string copies;
    for (unsigned row = 0; row < 68; ++row) {
        std::string cells(85, '0');
        cells[row % 17] = cells[17 + row] = '1';
        copies += "'" + cells + "',";
    }
    return {
        load("name = '7 cells, $* \"odd\" `name'\ncorrect = ['1']\n"
             "h = ['1010101', '0110011', '0001111']\ncheck_cells = [3, 0, 1]"),
        load("name = 'no-unit-columns'\ncorrect = ['1']\n"
             "h = ['1100110', '0110011', '0001111']\ncheck_cells = [1, 2, 6]"),
        load("name = 'one-data-bit'\ncorrect = ['1']\nh = ['110', '101']"),
        load("name = 'detects-only'\ncorrect = []\nh = ['11010', '01101']"),
        load("name = 'bare-bit-and-idle-check'\ncorrect = []\nh = ['0110', '0001']"),
        load("name = 'pairs-but-no-singles'\ncorrect = ['11']\nh = ['1001', '0100', '0011']"),
        load("name = 'inverted'\ncorrect = ['1']\nh = ['110100', '101010', '011001']\ninvert = [0, "
             "4]\nflag = 'even-syndrome'"),
        load("name = 'passes-odd'\ncorrect = []\nh = ['11010', '01101']\nflag = 'even-syndrome'"),
        read_code_file(source_path("configs/codes/opentitan-39-32.toml")).code,
        load("name = 'five-copies'\ncolumns = 17\n"
             "correct = ['1', '101', ['##', '#.'], ['#', '#']]\nh = [" +
             copies + "]"),
    };
}

/// Every code of the catalogue that has a circuit, then the unusual ones and a user's class.
inline std::vector<CodePtr> codes_with_verilog() {
    const Catalogue catalogue = Catalogue::standard();
    std::vector<CodePtr> codes;
    for (const std::string& name : catalogue.names()) {
        if (name != "pcosa-full-64-16") codes.push_back(catalogue.find(name));
    }
    // Each takes another way through its family's generator.
    for (const char* name : {"bch1-7-4", "bch1-13-8", "bch2-16-7", "bch4-15-1", "rs3-12-9",
                             "rs3-18-3", "rs3-21-3", "ols1-8-4", "ols2-17-5", "ols3-55-25"})
        codes.push_back(catalogue.find(name));
    for (CodePtr& code : unusual_codes()) codes.push_back(std::move(code));
    codes.push_back(std::make_shared<CrossParity>());
    return codes;
}

}  // namespace mbusim::test
