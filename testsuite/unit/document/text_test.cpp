#include "document/text.h"

#include <gmock/gmock.h>
#include <iconv.h>

#include "testsuite/unit/document/reading.h"

namespace ribbon::document {
namespace {

using namespace std::string_view_literals;

Text reading_of(std::string_view content, std::string_view encoding = {},
                Dialect spoken = Dialect::escp) {
  const testing::ScratchDirectory directory;
  return read_text(directory.write("text", content), encoding, spoken);
}

std::u32string text_of(std::string_view content) { return reading_of(content).characters; }

std::string saved_as(const char* encoding, std::u32string text) {
  std::string bytes(text.size() * 4, 0);
  char* from = reinterpret_cast<char*>(text.data());
  char* to = bytes.data();
  std::size_t from_left = bytes.size();
  std::size_t to_left = bytes.size();
  iconv_t converter = iconv_open(encoding, "WCHAR_T");
  EXPECT_EQ(iconv(converter, &from, &from_left, &to, &to_left), 0U) << encoding;
  iconv_close(converter);
  return bytes.substr(0, bytes.size() - to_left);
}

TEST(Text, ReadsEachUnicodeEncodingWithOrWithoutAMark) {
  for (const char* encoding : {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"}) {
    for (const std::u32string text : {U"Größe: 5 € 😀\n", U"Счёт на оплату\n", U"OK"}) {
      EXPECT_EQ(text_of(saved_as(encoding, text)), text) << encoding;
      EXPECT_EQ(text_of(saved_as(encoding, U"\uFEFF" + text)), text) << encoding;
    }
  }
}

TEST(Text, TellsTheCodePagesApartByTheContent) {
  const std::vector<std::u32string> letters{U"Müller & Söhne, Bäckerstraße 5",
                                            U"Café crème, città, señal",
                                            U"café",
                                            U"MÜLLER GMBH, KÖLN",
                                            U"Größe 2",
                                            U"¿Cuánto? Año 2026, número 4",
                                            U"Total £ 7.00",
                                            U"Blåbær på lager"};
  const std::vector<std::u32string> frames{U"┌──┬──┐\n│12│50│\n└──┴──┘\n", U"Total 12,50│\n",
                                           U"╔══╗\n║Öl║\n╚══╝\n", U"──────\n"};
  const std::vector<std::u32string> beyond_437{U"São João, Não há cartões", U"Søren Ødegård"};
  const std::vector<std::u32string> windows{U"“Maß” für Öl – 5 €", U"It’s 20 °C, 3 m³",
                                            U"Nº 4, 1º andar"};
  for (const auto& [encoding, groups] :
       {std::pair{"CP437", std::vector{letters, frames}},
        std::pair{"CP850", std::vector{letters, frames, beyond_437}},
        std::pair{"CP1252", std::vector{letters, beyond_437, windows}}}) {
    for (const auto& group : groups) {
      for (const std::u32string& text : group) {
        EXPECT_EQ(text_of(saved_as(encoding, text)), text) << encoding << saved_as("UTF-8", text);
      }
    }
    EXPECT_EQ(reading_of(saved_as(encoding, letters[0] + letters[1])).note, "") << encoding;
  }
}

TEST(Text, RecognisesCentralEuropeanAndPortugueseCodePages) {
  const std::vector<std::u32string> central{
      U"FAKTURA 7 Łódź, ul. Żółta\nIlość, wartość, należność: 125,00 zł",
      U"Sprzedawca: Gdańsk, część płatna gotówką",
      U"Daňový doklad, množství, celkem k úhradě 500 Kč",
      U"Odběratel: Jiří Dvořák, Plzeň, příjem zboží",
      U"Dodávateľ: Žilina, splatnosť, číslo účtu",
      U"Számla: fizetendő összeg, Győr, műszaki előleg",
      U"Factură fiscală, Timişoara, preţ şi cantitate",
      U"Račun za plaćanje, količina, Đakovo"};
  const std::vector<std::u32string> portuguese{U"São João, descrição, cartões, preço",
                                               U"DESCRIÇÃO: feijão e limões, três"};
  for (const auto& [encoding, texts] :
       {std::pair{"CP852", central}, std::pair{"CP1250", central}, std::pair{"CP860", portuguese},
        std::pair{"CP850", portuguese}, std::pair{"CP1252", portuguese}}) {
    for (const std::u32string& text : texts) {
      EXPECT_EQ(saved_as("UTF-8", text_of(saved_as(encoding, text))), saved_as("UTF-8", text))
          << encoding;
    }
    EXPECT_EQ(reading_of(saved_as(encoding, texts[0] + U"\n" + texts[1])).note, "") << encoding;
  }
}

TEST(Text, WesternTextIsNotTakenForCentralEuropean) {
  for (const std::u32string text :
       {U"Règlement à réception, très tôt, août, fenêtre, reçu", U"Quantità, perché, più, così, è",
        U"Señor Muñoz, dirección, compañía", U"Beløb, København, værdi, på, købe",
        U"Betalningsmottagare Åsa, försäljning", U"België, geïnd, coördinatie", U"crème", U"pièce",
        U"Ørsted", U"España", U"Rückgabe, Straße, Gebühr"}) {
    for (const char* encoding : {"CP1252", "CP850"}) {
      EXPECT_EQ(saved_as("UTF-8", text_of(saved_as(encoding, text))), saved_as("UTF-8", text))
          << encoding;
    }
  }
}

TEST(Text, APjlWrapperIsTakenOff) {
  EXPECT_EQ(text_of("\033%-12345X@PJL JOB\r\n@PJL ENTER LANGUAGE=TEXT\n\r\nTotal\f"
                    "\033%-12345X\r\n@PJL EOJ\r\n\033%-12345X"),
            U"\nTotal\f");
}

TEST(Text, SaysSoWhenItHasToGuessAndReadsWhatIsNamed) {
  for (const auto& [encoding, text] : {std::pair{"ISO-8859-15", U"12,50 € cœur"},
                                       {"CP1251", U"Счёт на оплату"},
                                       {"CP866", U"│Счёт│ на оплату│"}}) {
    const std::string bytes = saved_as(encoding, text);
    EXPECT_THAT(reading_of(bytes).note, ::testing::HasSubstr("set text-encoding")) << encoding;
    EXPECT_EQ(reading_of(bytes, encoding).characters, text);
    EXPECT_EQ(reading_of(bytes, encoding).note, "");
  }
  for (const char* encoding : {"IBM037", "ISO-2022-JP", "SHIFT_JIS"}) {
    const std::u32string text = encoding == "IBM037"sv ? U"Total 5\n" : U"合計 5\n";
    EXPECT_EQ(reading_of(saved_as(encoding, text), encoding).characters, text);
  }
}

TEST(Text, AMarkOrTheContentComesBeforeAThoughtlessLabel) {
  EXPECT_EQ(reading_of("\uFEFFä", "cp852").characters, U"ä");
  EXPECT_EQ(reading_of("M\x81ller", "utf-8").characters, U"Müller");
}

TEST(Text, TheBytesOfCommandsAreNeitherDecodedNorLineEnds) {
  EXPECT_EQ(text_of("ä\033!\x88ö\0333\x1A\033J\r\n"), U"ä\033!\x88ö\0333\x1A\033J\r\n");
  EXPECT_EQ(text_of("a\0333\n\rb\033J\r"), U"a\0333\n\nb\033J\r");
}

TEST(Text, OkiCommandsAreKnownOnAnOkiPrinterAndEscpOnesToo) {
  EXPECT_EQ(reading_of("\033X100\033Y \033i5\033j", {}, Dialect::oki).characters,
            U"\033-1100\033-0 \033E5\033F");
  EXPECT_EQ(reading_of("\033E100\033F 12", {}, Dialect::oki).characters, U"\033E100\033F 12");
}

TEST(Text, RefusesAFileThatOnlyStartsAsText) {
  const std::string file = std::string(5000, 'x') + std::string(5000, '\1');
  EXPECT_THAT(testing::refusal([&] { return text_of(file); }), ::testing::HasSubstr("not text"));
}

TEST(Text, LooksAtTheWholeFileToChooseAnEncoding) {
  EXPECT_EQ(text_of(std::string(10000, 'x') + "\xE9 "), std::u32string(10000, 'x') + U"é ");
}

TEST(Text, ReplacesOnlyTheBadBytesOfDamagedUtf8) {
  EXPECT_EQ(text_of("äö\xFFü\xED\xA0\x80ß\xE2\x82"), U"äö\uFFFDü\uFFFDß\uFFFD");
}

TEST(Text, ABareReturnEndsALineOnlyInAFileWithoutLineFeeds) {
  EXPECT_EQ(text_of("a\r\nb\rc\nd\r\r\ne\u0085f\u2028g\r\r"), U"a\nb\rc\nd\ne\nf\ng\r\r");
  EXPECT_EQ(text_of("a\rb\r\rc"), U"a\nb\n\nc");
}

TEST(Text, EndsAtCtrlZ) {
  EXPECT_EQ(text_of("a\t\033@\x1A\fb\n\x1A\x1A"), U"a\t\033@");
  EXPECT_THAT(reading_of("a\n\x1Amore").note, ::testing::HasSubstr("Ctrl-Z"));
  EXPECT_EQ(reading_of("a\n\x1A\0\0\x1A"sv).note, "");
  EXPECT_EQ(text_of("\xFF\xFEx\0\x1A"sv), U"x");
  EXPECT_EQ(text_of(""), U"");
}

TEST(Text, RefusesAFilePastTheLimit) {
  const testing::ScratchDirectory directory;
  const std::filesystem::path path = directory.write("text", "x");
  std::filesystem::resize_file(path, (16 << 20) + 1);
  EXPECT_THAT(testing::refusal([&] { return read_text(path); }), ::testing::HasSubstr("16 MiB"));
}

}  // namespace
}  // namespace ribbon::document
