#include <mbusim/codes/catalogue.hpp>
#include <mbusim/codes/families/burst.hpp>
#include <mbusim/codes/families/clc.hpp>
#include <mbusim/codes/families/dected.hpp>
#include <mbusim/codes/families/dmc.hpp>
#include <mbusim/codes/families/hsiao.hpp>
#include <mbusim/codes/families/hvd.hpp>
#include <mbusim/codes/families/matrix.hpp>
#include <mbusim/codes/families/mrsc.hpp>
#include <mbusim/codes/families/opc.hpp>
#include <mbusim/codes/families/parity.hpp>
#include <mbusim/codes/families/parity3d.hpp>
#include <mbusim/codes/families/pbd.hpp>
#include <mbusim/codes/families/pcosa.hpp>
#include <mbusim/codes/families/pcosa_full.hpp>
#include <mbusim/codes/families/pcosa_large.hpp>
#include <mbusim/codes/families/reed_muller.hpp>
#include <mbusim/codes/families/tmr.hpp>
#include <mbusim/codes/families/unprotected.hpp>

#include "cost_tables.hpp"

namespace mbusim {

Catalogue Catalogue::standard() {
    Catalogue catalogue;
    const auto ship = [&](const char* name, auto make, auto... arguments) {
        catalogue.entries_.push_back({name, [=]() -> CodePtr {
                                          const std::shared_ptr<Code> code = make(arguments...);
                                          code->set_known_costs(catalogue_costs(name));
                                          return code;
                                      }});
    };
    ship("none-8-8", make_unprotected, 8U);
    ship("none-16-16", make_unprotected, 16U);
    ship("none-32-32", make_unprotected, 32U);
    ship("none-64-64", make_unprotected, 64U);
    ship("parity-9-8", make_parity, 8U);
    ship("parity-17-16", make_parity, 16U);
    ship("parity-33-32", make_parity, 32U);
    ship("parity-65-64", make_parity, 64U);
    ship("secded-13-8", make_hsiao, 8U);
    ship("secded-22-16", make_hsiao, 16U);
    ship("secded-39-32", make_hsiao, 32U);
    ship("secded-72-64", make_hsiao, 64U);
    ship("secdaec-22-16", make_secdaec, 16U);
    ship("secdaec-39-32", make_secdaec, 32U);
    ship("secdaec-72-64", make_secdaec, 64U);
    ship("dected-45-32", make_dected, 32U);
    ship("dected-79-64", make_dected, 64U);
    ship("tmr-96-32", make_tmr, 32U);
    ship("clc-s-40-16", make_clc, ClcMode::standard, 4U, 4U);
    ship("clc-e-40-16", make_clc, ClcMode::extended, 4U, 4U);
    ship("clc-a-40-16", make_clc, ClcMode::adaptive, 4U, 4U);
    ship("clc-s-39-16", make_clc, ClcMode::standard, 2U, 8U);
    ship("clc-e-39-16", make_clc, ClcMode::extended, 2U, 8U);
    ship("clc-a-39-16", make_clc, ClcMode::adaptive, 2U, 8U);
    ship("clc-s-65-32", make_clc, ClcMode::standard, 4U, 8U);
    ship("clc-e-65-32", make_clc, ClcMode::extended, 4U, 8U);
    ship("clc-a-65-32", make_clc, ClcMode::adaptive, 4U, 8U);
    ship("mrsc-32-16", make_mrsc);
    ship("pcosa-64-16", make_pcosa);
    ship("pcosa-full-64-16", make_pcosa_full);
    ship("pcosa-256-121", make_pcosa_large, 11U);
    ship("pcosa-1024-676", make_pcosa_large, 26U);
    ship("bec3-23-16", make_bec3, 16U);
    ship("bec3-40-32", make_bec3, 32U);
    ship("bec3-73-64", make_bec3, 64U);
    ship("qaec-23-16", make_qaec, 16U);
    ship("qaec-40-32", make_qaec, 32U);
    ship("qaec-73-64", make_qaec, 64U);
    ship("opc1-132-64", make_opc, 1U);
    ship("opc2-130-64", make_opc, 2U);
    ship("opc3-108-64", make_opc, 3U);
    ship("opc4-98-64", make_opc, 4U);
    ship("matrix-32-16", make_matrix);
    ship("rm-32-16", make_reed_muller);
    ship("pbd-36-16", make_pbd);
    ship("dmc-68-32", make_dmc);
    ship("parity3d-95-64", make_parity3d, 8U);
    ship("parity3d-103-64", make_parity3d, 4U);
    ship("parity3d-131-64", make_parity3d, 2U);
    ship("hvd-110-64", make_hvd);
    return catalogue;
}

}  // namespace mbusim
