# Joins the report's HTML, CSS and scripts with Chart.js, into two string literals between which
# render_report() puts the study. This happens while configuring, so that tools which only read the
# sources find the result too.
function(mbusim_write_report_page output)
  set(folder ${PROJECT_SOURCE_DIR}/platforms/sweep/report/src/page)
  file(GLOB style_files CONFIGURE_DEPENDS ${folder}/*.css)
  file(GLOB script_files CONFIGURE_DEPENDS ${folder}/*.js)
  list(REMOVE_ITEM script_files ${folder}/main.js)
  list(APPEND script_files ${folder}/main.js)
  set(chart_js_files ${MBUSIM_CHART_JS})  # begins with its licence notice
  set(page_files ${folder}/report.html)

  foreach(kind style script chart_js page)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${${kind}_files})
    set(${kind} "")
    foreach(file IN LISTS ${kind}_files)
      file(READ ${file} text)
      string(APPEND ${kind} "${text}")
    endforeach()
  endforeach()
  if(NOT chart_js MATCHES "Chart\\.js v3\\.")
    message(FATAL_ERROR "The report needs Chart.js 3, which ${MBUSIM_CHART_JS} is not. "
                        "Set MBUSIM_CHART_JS to the chart.min.js of version 3.9.")
  endif()

  set(study ")page\"sv;\nconstexpr auto page_after_study = R\"page(")
  string(CONFIGURE "${page}" page @ONLY)
  file(CONFIGURE OUTPUT ${output} @ONLY CONTENT [[
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Woverlength-strings"
constexpr auto page_before_study = R"page(@page@)page"sv;
#pragma GCC diagnostic pop
]])
endfunction()

find_file(MBUSIM_CHART_JS chart.min.js PATHS /usr PATH_SUFFIXES share/javascript/chart.js
          DOC "Chart.js 3.9, which report.html includes")
set(report_folder ${CMAKE_CURRENT_BINARY_DIR}/generated/report)
set(report_cure "Chart.js was not found. On Debian, install libjs-chart.js. Elsewhere, set \
MBUSIM_CHART_JS to the chart.min.js of version 3.9.")
if(MBUSIM_CHART_JS)
  mbusim_write_report_page(${report_folder}/report_page.inc)
elseif(PROJECT_IS_TOP_LEVEL)
  message(FATAL_ERROR "${report_cure}")
else()
  # A project that pulls mbusim in needs it only if it builds the report.
  file(CONFIGURE OUTPUT ${report_folder}/report_page.inc CONTENT "#error \"${report_cure}\"\n")
endif()
target_include_directories(mbusim_report PRIVATE ${report_folder})
