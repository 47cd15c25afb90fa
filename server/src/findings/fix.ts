export interface Fix {
  title: string;
}
